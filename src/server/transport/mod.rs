//! Stands between stdio and the framework, which ends at the first message that it cannot read,
//! always exits with 0, and may hang at the end of input.

pub mod filter;
pub mod frames;
mod outbox;

use std::io::{self, Write};
use std::pin::Pin;
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncWrite, AsyncWriteExt, DuplexStream};
use tokio::sync::oneshot;

use filter::{Filter, FilterAction};
pub use outbox::{Outbox, Written};

const PIPE_BYTES: usize = 1 << 20;

pub struct Stdio {
    /// Only messages that the framework accepts. It ends when the client leaves.
    pub input: DuplexStream,
    pub output: Output,
    /// Resolves at `exit` or the end of input, to whether `shutdown` came first.
    pub client_left: oneshot::Receiver<bool>,
    /// Resolves when the output is closed and all of it written.
    pub output_done: oneshot::Receiver<()>,
}

impl Stdio {
    pub fn open() -> io::Result<Stdio> {
        let (pipe, input) = tokio::io::duplex(PIPE_BYTES);
        let (frames, to_write) = mpsc::channel::<Vec<u8>>();
        let (client_left_sender, client_left) = oneshot::channel();
        let (output_done_sender, output_done) = oneshot::channel();
        let (write_started_sender, write_started) = mpsc::sync_channel(1);

        std::thread::Builder::new().name("stdout".to_owned()).spawn(move || {
            let mut stdout = io::stdout().lock();
            for frame in to_write {
                // Told first, or the news of a reply that the client has read already could come
                // late, and pass for that of the answer to `initialize`.
                let _ = write_started_sender.try_send(());
                // If the client reads no more, the end of its input follows.
                let _ = stdout.write_all(&frame).and_then(|()| stdout.flush());
            }
            let _ = output_done_sender.send(());
        })?;
        let reader = Reader {
            runtime: tokio::runtime::Handle::current(),
            pipe,
            replies: frames.clone(),
            write_started,
        };
        std::thread::Builder::new()
            .name("stdin".to_owned())
            .spawn(move || client_left_sender.send(reader.run()))?;
        let output = Output { pending: Vec::new(), frames: Arc::new(frames) };
        Ok(Stdio { input, output, client_left, output_done })
    }
}

struct Reader {
    runtime: tokio::runtime::Handle,
    pipe: DuplexStream,
    replies: mpsc::Sender<Vec<u8>>,
    /// Signals that a frame is going out. It serves only to wait for the answer to `initialize`.
    write_started: mpsc::Receiver<()>,
}

impl Reader {
    /// Returns whether the client asked for `shutdown` before it left.
    fn run(mut self) -> bool {
        let mut stdin = io::stdin().lock();
        let mut filter = Filter::default();
        while let Some(frame) = frames::read(&mut stdin) {
            for action in filter.admit(frame) {
                match action {
                    FilterAction::Reply(message) => {
                        drop(self.replies.send(frames::framed(&message.to_string())))
                    }
                    FilterAction::Forward(message) => self.forward(&message),
                    FilterAction::Initialize(message) => self.initialize(&message),
                    FilterAction::Exit => return filter.is_shut_down(),
                }
            }
        }
        filter.is_shut_down()
    }

    /// Forwards `initialize` and waits for its answer. The framework drops what arrives before
    /// that, and some clients do not wait.
    fn initialize(&mut self, message: &serde_json::Value) {
        // Discards the signal of an earlier frame.
        let _ = self.write_started.try_recv();
        self.forward(message);
        let _ = self.write_started.recv_timeout(Duration::from_secs(5));
    }

    fn forward(&mut self, message: &serde_json::Value) {
        let _ = self.runtime.block_on(self.pipe.write_all(&frames::framed(&message.to_string())));
    }
}

/// The framework flushes between frames only, so its frames never mix with the filter's replies.
pub struct Output {
    pending: Vec<u8>,
    frames: Arc<mpsc::Sender<Vec<u8>>>,
}

impl Output {
    pub fn outbox(&self) -> Outbox {
        Outbox(Arc::downgrade(&self.frames))
    }
}

impl AsyncWrite for Output {
    fn poll_write(
        mut self: Pin<&mut Self>,
        _: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.pending.extend_from_slice(bytes);
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(mut self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        let frames = std::mem::take(&mut self.pending);
        Poll::Ready(if frames.is_empty() {
            Ok(())
        } else {
            self.frames.send(frames).map_err(io::Error::other)
        })
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        self.poll_flush(context)
    }
}
