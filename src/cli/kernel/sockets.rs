//! The five sockets, on a thread of their own, so that the kernel answers while a cell runs.

use super::wire::{Request, Wire};
use crate::algebra::budget::{self, Stop};
use jupyter_protocol::ConnectionInfo;
use serde_json::{Value, json};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use tokio::sync::mpsc::{Receiver, Sender, channel};
use zeromq::{PubSocket, RepSocket, RouterSendHalf, RouterSocket, Socket, SocketRecv, SocketSend};

/// Text is gathered for this long, and so many messages may wait, so that a loop that prints floods no client.
const GATHERING: Duration = Duration::from_millis(20);
const QUEUE: usize = 2000;

pub enum Outgoing {
    Reply(Arc<Request>, Value),
    Broadcast(Arc<Request>, &'static str, Value),
    /// The name of a stream, and its text.
    Text(Arc<Request>, &'static str, String),
}

async fn bound<S: Socket>(url: String) -> Result<S, String> {
    let mut socket = S::new();
    socket.bind(&url).await.map_err(|cause| format!("cannot listen on {url}: {cause}"))?;
    Ok(socket)
}

/// A client that has gone misses what is sent; that is no fault of the kernel.
async fn send(wire: Arc<Wire>, mut shell: RouterSendHalf, mut iopub: PubSocket, mut queue: Receiver<Outgoing>) {
    let mut batch = Vec::new();
    while queue.recv_many(&mut batch, QUEUE).await > 0 {
        let has_text = matches!(batch.last(), Some(Outgoing::Text(..)));
        let mut waiting = batch.drain(..).peekable();
        while let Some(next) = waiting.next() {
            _ = match next {
                Outgoing::Reply(request, content) => shell.send(wire.reply(&request, &content)).await,
                Outgoing::Broadcast(parent, kind, content) => iopub.send(wire.broadcast(&parent, kind, &content)).await,
                Outgoing::Text(parent, name, mut text) => {
                    let continues = |next: &Outgoing| matches!(next, Outgoing::Text(_, other, _) if *other == name);
                    while let Some(Outgoing::Text(_, _, more)) = waiting.next_if(continues) {
                        text += &more;
                    }
                    iopub.send(wire.broadcast(&parent, "stream", &json!({"name": name, "text": text}))).await
                }
            };
            tokio::time::sleep(Duration::ZERO).await;
        }
        if has_text {
            tokio::time::sleep(GATHERING).await;
        }
    }
}

async fn control(wire: Arc<Wire>, mut socket: RouterSocket, outgoing: Sender<Outgoing>) {
    loop {
        let Some(request) = socket.recv().await.ok().and_then(|message| wire.read(message)) else { continue };
        let request = Arc::new(request);
        let content = match request.kind() {
            "kernel_info_request" => Some(super::description()),
            "shutdown_request" => Some(json!({"status": "ok", "restart": request.content["restart"] == true})),
            "interrupt_request" => {
                budget::stop(Stop::Interrupted);
                Some(json!({"status": "ok"}))
            }
            _ => None,
        };
        let status = |state: &str| Outgoing::Broadcast(request.clone(), "status", json!({"execution_state": state}));
        _ = outgoing.send(status("busy")).await;
        if let Some(content) = content {
            _ = socket.send(wire.reply(&request, &content)).await;
        }
        _ = outgoing.send(status("idle")).await;
        if request.kind() == "shutdown_request" {
            tokio::time::sleep(3 * GATHERING).await;
            std::process::exit(0)
        }
    }
}

async fn heartbeat(mut socket: RepSocket) {
    loop {
        if let Ok(beat) = socket.recv().await {
            _ = socket.send(beat).await;
        }
    }
}

/// Binds the ports of the connection, and no others.
pub fn open(connection: &ConnectionInfo) -> Result<(mpsc::Receiver<Request>, Sender<Outgoing>), String> {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|cause| cause.to_string())?;
    let wire = Arc::new(Wire::new(&connection.key));
    let ((requests, incoming), (outgoing, queue)) = (mpsc::channel(), channel(QUEUE));
    let (mut shell, unused_input) = runtime.block_on(async {
        let (replies, shell) = bound::<RouterSocket>(connection.shell_url()).await?.split();
        tokio::spawn(send(wire.clone(), replies, bound(connection.iopub_url()).await?, queue));
        tokio::spawn(control(wire.clone(), bound(connection.control_url()).await?, outgoing.clone()));
        tokio::spawn(heartbeat(bound(connection.hb_url()).await?));
        Ok::<_, String>((shell, bound::<RouterSocket>(connection.stdin_url()).await?))
    })?;
    let listen = async move {
        let _kept_open = unused_input;
        loop {
            if let Some(request) = shell.recv().await.ok().and_then(|message| wire.read(message)) {
                _ = requests.send(request);
            }
        }
    };
    std::thread::Builder::new().spawn(move || runtime.block_on(listen)).map_err(|cause| cause.to_string())?;
    Ok((incoming, outgoing))
}
