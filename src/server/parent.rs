//! Ends the server when the editor that started it is gone.

#[cfg(unix)]
pub fn exit_with(process_id: i64) {
    use rustix::io::Errno;
    use rustix::process::{Pid, getppid, test_kill_process};

    let Some(editor) = i32::try_from(process_id).ok().filter(|&id| id > 0).and_then(Pid::from_raw)
    else {
        return;
    };
    // A dead parent that nobody has waited for still takes signals, but has let go of its children.
    let is_parent = getppid() == Some(editor);
    let is_alive = move || {
        test_kill_process(editor) != Err(Errno::SRCH) && (!is_parent || getppid() == Some(editor))
    };
    // From inside a container the editor's process cannot be seen at all.
    if is_alive() {
        tokio::spawn(async move {
            while is_alive() {
                tokio::time::sleep(std::time::Duration::from_secs(2)).await;
            }
            std::process::exit(1);
        });
    }
}

/// Elsewhere the end of input does the job.
#[cfg(not(unix))]
pub fn exit_with(_process_id: i64) {}
