use crate::editor::library::StoreCall;
use crate::net::{Net, file};
use crate::service::Request;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JobId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimerId(pub u32);

/// What the session asks of the browser, to be carried out in order.
pub enum Effect {
    /// Each reply comes back as `PageMessage::Reply`.
    Start(JobId, Request),
    /// Nothing waits for the job any more.
    Cancel(JobId),
    /// The job's last reply has come, so its worker is free.
    Release(JobId),
    /// Asks for `PageMessage::Wake` after that many milliseconds.
    Sleep(TimerId, u32),
    /// Asks for `PlaybackMessage::Frame` before the next paint.
    Frame,
    Store(StoreCall),
    /// Asks the browser never to erase the store by itself. Its answer comes as `LibraryMessage::IsLasting`.
    AskToKeepStorage,
    /// The key of the open net's entry, or the file of a net that has none, such as an example.
    RememberOpen(String),
    /// Asks for `LibraryMessage::Reopen`.
    Reopen,
    /// The file is named after `title`.
    Download {
        title: String,
        extension: &'static str,
        media_type: &'static str,
        text: String,
    },
    ChooseFile,
    Copy(String),
    /// Asks for `CanvasMessage::PasteText` with what the clipboard holds.
    Paste,
    /// A field commits what was typed in it when it loses the focus.
    LeaveField,
    Focus(Control),
    /// Hands the focus back to where it was before the dialog.
    CloseDialog,
    FullScreen(bool),
    OpenManual,
}

impl Effect {
    pub fn download_net(net: &Net) -> Self {
        Self::download_json(net.name.clone(), file::write(net))
    }

    pub fn download_json(title: String, text: String) -> Self {
        Self::Download { title, extension: "json", media_type: "application/json", text }
    }
}

/// Where the keyboard can be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Canvas,
    /// The field whose text was refused.
    Mistake,
    Rule(usize),
    TargetChooser,
    LessonTitle,
    LessonVerdict,
    Exercise,
    ExerciseNext,
}
