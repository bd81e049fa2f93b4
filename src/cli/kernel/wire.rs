//! Jupyter's messages as signed frames.

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use jupyter_protocol::{JupyterMessage, JupyterMessageContent, UnknownMessage};
use serde_json::{Value, json};
use sha2::Sha256;
use std::collections::HashSet;
use std::sync::Mutex;
use zeromq::ZmqMessage;

/// At least so many signatures are remembered, and at most twice as many.
const REMEMBERED: usize = 1 << 15;

const DELIMITER: &[u8] = b"<IDS|MSG>";

#[derive(Clone, Default)]
pub struct Request {
    /// The way back to its sender.
    identities: Vec<Bytes>,
    pub header: Value,
    pub content: Value,
}

impl Request {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }
}

pub struct Wire {
    /// `None` if the connection file has an empty key, which asks for no signatures.
    key: Option<Hmac<Sha256>>,
    session: String,
    /// The latest signatures, so that no message is obeyed twice: those that are being gathered, and the batch before.
    seen: Mutex<[HashSet<Vec<u8>>; 2]>,
}

fn header(kind: &str) -> jupyter_protocol::Header {
    let content = JupyterMessageContent::UnknownMessage(UnknownMessage { msg_type: kind.into(), content: Value::Null });
    JupyterMessage::new(content, None).header
}

impl Wire {
    pub fn new(key: &str) -> Wire {
        let key = Hmac::new_from_slice(key.as_bytes()).ok().filter(|_| !key.is_empty());
        Wire { key, session: header("").session, seen: Mutex::default() }
    }

    fn digest(&self, parts: &[Bytes]) -> Option<Hmac<Sha256>> {
        Some(parts.iter().fold(self.key.clone()?, Mac::chain_update))
    }

    fn is_new(&self, signature: Vec<u8>) -> bool {
        let [recent, older] = &mut *self.seen.lock().unwrap();
        if recent.len() >= REMEMBERED {
            *older = std::mem::take(recent);
        }
        !older.contains(&signature) && recent.insert(signature)
    }

    /// `None` for a message that is malformed, wrongly signed or replayed.
    pub fn read(&self, message: ZmqMessage) -> Option<Request> {
        let frames = message.into_vec();
        let (identities, rest) = frames.split_at(frames.iter().position(|frame| frame == DELIMITER)?);
        let (signature, parts) = rest.get(1..6)?.split_first()?;
        if let Some(digest) = self.digest(parts) {
            let signature = hex::decode(signature).ok()?;
            digest.verify_slice(&signature).ok()?;
            if !self.is_new(signature) {
                return None;
            }
        }
        let [header, content] = [0, 3].map(|k| serde_json::from_slice(&parts[k]).ok().filter(Value::is_object));
        Some(Request { identities: identities.to_vec(), header: header?, content: content? })
    }

    fn write(&self, first: Vec<Bytes>, parent: &Request, kind: &str, content: &Value) -> ZmqMessage {
        let reply_header =
            jupyter_protocol::Header { session: self.session.clone(), username: "bezout".into(), ..header(kind) };
        let parts =
            [&json!(reply_header), &parent.header, &json!({}), content].map(|part| Bytes::from(part.to_string()));
        let signature = self.digest(&parts).map_or(String::new(), |digest| hex::encode(digest.finalize().into_bytes()));
        let frames = [first, vec![DELIMITER.into(), signature.into()], parts.into()].concat();
        frames.try_into().expect("there are frames")
    }

    pub fn reply(&self, request: &Request, content: &Value) -> ZmqMessage {
        self.write(request.identities.clone(), request, &request.kind().replace("_request", "_reply"), content)
    }

    pub fn broadcast(&self, parent: &Request, kind: &str, content: &Value) -> ZmqMessage {
        self.write(vec![kind.to_string().into()], parent, kind, content)
    }
}

#[cfg(test)]
mod tests {
    use super::{REMEMBERED, Wire};

    #[test]
    fn the_latest_signatures_are_remembered_and_no_more() {
        let wire = Wire::new("key");
        let count = 3 * REMEMBERED + 5;
        assert!((0..count).all(|k| wire.is_new(k.to_le_bytes().into())));
        assert!((count - REMEMBERED..count).all(|k| !wire.is_new(k.to_le_bytes().into())));
        assert!(wire.seen.lock().unwrap().iter().all(|batch| batch.len() <= REMEMBERED));
    }
}
