// WebKitGTK through its WebDriver, with as much of Puppeteer's page as the main story needs.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { eventually, findProgram, laptop, serve } from "./harness.mjs";

const [driver, screen] = [findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]), findProgram("XVFB_RUN", ["xvfb-run"])];
export const hasWebKit = Boolean(driver && screen);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A first visit to a host of its own, which ends with the test `t`. */
export async function visit(t) {
  const [site, port] = await Promise.all([serve(), freePort()]);
  const command = ["--auto-servernum", "--server-args=-screen 0 1600x1000x24", driver, `--port=${port}`];
  const started = spawn(screen, command, { detached: true, stdio: "ignore" });
  t.after(() => {
    site.close();
    // The whole group: the screen, the driver and the browser.
    process.kill(-started.pid);
  });
  const ask = async (path, body) => {
    const init = body && { method: "POST", body: JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, init)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await eventually(async () => (await ask("/status")).ready, true, 60);
  const { sessionId } = await ask("/session", { capabilities: {} });
  const send = (path, body) => ask(`/session/${sessionId}/${path}`, body);
  const act = (type, actions) => send("actions", { actions: [{ id: type, type, actions }] });
  const stroke = (value) => ["keyDown", "keyUp"].map((type) => ({ type, value }));
  const page = {
    evaluate: (work, ...args) => send("execute/sync", { script: `return (${work})(...arguments)`, args }),
    reload: () => send("refresh", {}),
    screenshot: async () => Buffer.from(await send("screenshot"), "base64"),
    keyboard: { type: (text) => act("key", [...text.replaceAll("\n", "\uE007")].flatMap(stroke)) },
    mouse: {
      click: (x, y) =>
        act("pointer", [
          { type: "pointerMove", x: Math.round(x), y: Math.round(y) },
          ...["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 })),
        ]),
    },
  };
  await send("window/rect", { width: laptop.viewport.width, height: laptop.viewport.height + 60 });
  await send("url", { url: site.url });
  return { page, site };
}
