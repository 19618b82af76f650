//! The language server: a thin edge over the analysis, and the only module that knows LSP.
//!
//! Notifications change state in the order in which they arrive, before their first `await`.
//! Requests take a snapshot before theirs, and compute on blocking threads.

mod backend;
mod capabilities;
mod context;
mod document;
mod handlers;
mod head;
mod parent;
mod proto;
mod session;
mod snapshot;
mod state;
pub mod transport;
mod uri;
mod watch;
mod workspace;

use std::process::ExitCode;
use std::time::Duration;

use tower::ServiceExt;
use tower_lsp_server::jsonrpc::Response;
use tower_lsp_server::{LspService, Server};

use crate::limits;

use backend::Backend;
use session::Session;
pub use session::Start;
use transport::filter;

/// Requests wait for their document, so a low limit would let a slow one hold up the others.
const CONCURRENT_REQUESTS: usize = 1 << 16;
const BLOCKING_THREADS: usize = 16;
/// How long the answers that are under way may take once the client has left.
const GRACE: Duration = Duration::from_secs(1);

pub fn run(start: Start) -> ExitCode {
    let level = std::env::var("CYCLENS_LOG").ok().and_then(|level| level.parse().ok());
    let logger = tracing_subscriber::fmt().with_writer(std::io::stderr).log_internal_errors(false);
    logger.with_max_level(level.unwrap_or(tracing::Level::WARN)).init();

    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder
        .enable_time()
        .max_blocking_threads(BLOCKING_THREADS)
        .thread_stack_size(limits::STACK_BYTES);
    let served = builder.build().and_then(|runtime| {
        let served = runtime.block_on(serve(start));
        runtime.shutdown_background();
        served
    });
    match served {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            tracing::error!("the server cannot start: {error}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether the client asked for `shutdown` before it left.
async fn serve(start: Start) -> std::io::Result<bool> {
    let transport::Stdio { input, output, client_left, output_done } = transport::Stdio::open()?;
    let outbox = output.outbox();
    let backend = |client| Backend::new(Session::new(client, output.outbox(), start));
    let (service, socket) = LspService::build(backend)
        .custom_method(filter::CODE_LENS, Backend::code_lenses)
        .custom_method(filter::INLAY_HINT, Backend::inlay_hints)
        .custom_method(filter::HOVER, Backend::hover_at)
        .custom_method(filter::CODE_ACTION, Backend::code_actions)
        .custom_method("cyclens/functions", Backend::functions)
        .custom_method("cyclens/graph", Backend::graph)
        .custom_method("cyclens/workspace", Backend::workspace)
        .finish();
    let service =
        service.map_response(move |response: Option<Response>| outbox.send_written(response?));
    let serving = tokio::spawn(
        Server::new(input, output, socket).concurrency_level(CONCURRENT_REQUESTS).serve(service),
    );
    let was_shut_down = client_left.await.unwrap_or(false);
    let _ = tokio::time::timeout(GRACE, serving).await;
    let _ = tokio::time::timeout(GRACE, output_done).await;
    Ok(was_shut_down)
}
