// Finds text that cannot be read on the page as it is drawn.

/** Runs in the page. Gives the faults in words, and the height in pixels of the smallest words in the net. */
function inspect() {
  const SLACK = 1;
  const styles = new Map();
  const style = (element) => styles.get(element) ?? styles.set(element, getComputedStyle(element)).get(element);
  const meet = (a, b) => ({
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    top: Math.max(a.top, b.top),
    bottom: Math.min(a.bottom, b.bottom),
  });
  const hasArea = (box) => box.right - box.left > SLACK && box.bottom - box.top > SLACK;
  const [faults, texts] = [[], []];
  let smallest = Infinity;
  const within = document.querySelector("dialog[open]") ?? document.body;
  const walker = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const [words, owner] = [walker.currentNode.data.trim(), walker.currentNode.parentElement];
    if (!words || owner.closest("title, option, .unseen") || !owner.checkVisibility({ visibilityProperty: true }))
      continue;
    const scale = owner instanceof SVGElement ? owner.getScreenCTM().a : (owner.currentCSSZoom ?? 1);
    const size = parseFloat(style(owner).fontSize) * scale;
    if (owner.closest("[data-testid=canvas]")) smallest = Math.min(smallest, size);
    // A view that follows the action shows a part of its drawing, as a map does.
    const map = owner.closest("[data-following], .state-window");
    const range = document.createRange();
    range.selectNode(walker.currentNode);
    for (const line of owner instanceof SVGElement ? [owner.getBoundingClientRect()] : range.getClientRects()) {
      // A line's box is taller than its letters.
      const middle = (line.top + line.bottom) / 2;
      let box = { left: line.left, right: line.right, top: middle - 0.45 * size, bottom: middle + 0.45 * size };
      const canScroll = { x: false, y: false };
      for (let parent = owner; parent && hasArea(box); parent = parent.parentElement) {
        const { overflowX, overflowY, clipPath, position } = style(parent);
        if (clipPath !== "none") box = meet(box, { left: 0, right: 0, top: 0, bottom: 0 });
        const isWindow = parent === document.documentElement;
        const frame = isWindow ? new DOMRect(0, 0, innerWidth, innerHeight) : parent.getBoundingClientRect();
        for (const [axis, overflow, from, to] of [
          ["x", overflowX, "left", "right"],
          ["y", overflowY, "top", "bottom"],
        ]) {
          if ((overflow === "visible" && !isWindow) || !hasArea(box)) continue;
          // Without a scroll bar, nothing tells that there is more.
          const scrolls = /auto|scroll/.test(overflow) && style(parent).scrollbarWidth !== "none";
          canScroll[axis] ||= scrolls || parent === map;
          const isCut = box[from] < frame[from] - SLACK || box[to] > frame[to] + SLACK;
          if (isCut && !canScroll[axis] && !map?.contains(parent)) faults.push(`“${words}” is clipped`);
          box = { ...box, [from]: Math.max(box[from], frame[from]), [to]: Math.min(box[to], frame[to]) };
        }
        if (position === "fixed") break;
      }
      if (hasArea(box)) texts.push({ words, box, map, node: walker.currentNode });
    }
  }
  for (const [index, text] of texts.entries()) {
    for (const other of texts.slice(0, index)) {
      const isOver = other.node !== text.node && other.map === text.map && hasArea(meet(text.box, other.box));
      if (isOver) faults.push(`“${text.words}” is printed over “${other.words}”`);
    }
  }
  return { faults: [...new Set(faults)], smallest };
}

/** Clipped and overlapping text, and words in the net that are under `least` pixels high. */
export async function illegible(page, least = 0) {
  await page.evaluate(async () => {
    await document.fonts.ready;
    // One frame to lay the page out, and one for the drawings that answer to their new size.
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  });
  const { faults, smallest } = await page.evaluate(inspect);
  if (least && smallest === Infinity) return [...faults, "the net shows no words"];
  return smallest < least ? [...faults, `the net has words of ${smallest.toFixed(1)} px, under ${least}`] : faults;
}
