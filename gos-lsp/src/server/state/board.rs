//! Which diagnostics the client is showing.

use std::collections::{BTreeMap, HashMap};

use lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use crate::server::files::{Files, Key};

/// What one open file has to say about itself and the files it uses.
pub(crate) struct Entry {
    pub(crate) diagnostics: Vec<(Url, Diagnostic)>,
    pub(crate) includes: Vec<Key>,
}

/// One file's diagnostics, and the URI that they are shown under.
#[derive(PartialEq)]
struct Sheet {
    uri: Url,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Default)]
pub(crate) struct Board {
    pub(crate) entries: BTreeMap<Key, Entry>,
    shown: BTreeMap<Key, Sheet>,
}

impl Board {
    /// What to send, in order, to bring the client up to date. `edited` is sent even if nothing changed, so that the
    /// client has diagnostics for its latest version.
    pub(crate) fn changes(&mut self, files: &Files, edited: Option<&Key>) -> Vec<PublishDiagnosticsParams> {
        let mut wanted = self.wanted(files);
        if let Some((key, document)) = edited.and_then(|key| files.open.get_key_value(key)) {
            wanted.entry(key.clone()).or_insert_with(|| Sheet { uri: document.uri.clone(), diagnostics: Vec::new() });
        }
        let mut changes = Vec::new();
        let mut send = |key: &Key, uri: &Url, diagnostics: &[Diagnostic]| {
            let version = files.open.get(key).filter(|document| document.uri == *uri).map(|document| document.version);
            changes.push(PublishDiagnosticsParams::new(uri.clone(), diagnostics.to_vec(), version));
        };
        // Clearing comes first, because the client may take a file's old and new URI for the same.
        for (key, old) in &self.shown {
            if wanted.get(key).is_none_or(|new| new.uri != old.uri) {
                send(key, &old.uri, &[]);
            }
        }
        for (key, new) in &wanted {
            if self.shown.get(key) != Some(new) || edited == Some(key) {
                send(key, &new.uri, &new.diagnostics);
            }
        }
        wanted.retain(|_, sheet| !sheet.diagnostics.is_empty());
        self.shown = wanted;
        changes
    }

    /// What to send to take a file's diagnostics away. The next changes bring them back.
    pub(crate) fn clear(&mut self, key: &Key) -> Option<PublishDiagnosticsParams> {
        self.shown.remove(key).map(|sheet| PublishDiagnosticsParams::new(sheet.uri, Vec::new(), None))
    }

    fn wanted(&self, files: &Files) -> BTreeMap<Key, Sheet> {
        // An entry may be older than the opening of a file that it names.
        let mut known = HashMap::new();
        let mut identify = |uri: &Url| -> (Key, Url) {
            let find = || {
                let key = Key::of(uri);
                let open = files.open.get(&key).map(|document| &document.uri);
                let uri = open.or(self.shown.get(&key).map(|sheet| &sheet.uri)).unwrap_or(uri).clone();
                (key, uri)
            };
            known.entry(uri.clone()).or_insert_with(find).clone()
        };
        let mut wanted = BTreeMap::new();
        for (owner, entry) in &self.entries {
            // A model that includes a library knows the names that the library alone would be warned about.
            if self.entries.values().any(|other| other.includes.contains(owner)) {
                continue;
            }
            for (uri, diagnostic) in &entry.diagnostics {
                let mut diagnostic = diagnostic.clone();
                for related in diagnostic.related_information.iter_mut().flatten() {
                    related.location.uri = identify(&related.location.uri).1;
                }
                let (key, uri) = identify(uri);
                let sheet = wanted.entry(key).or_insert(Sheet { uri, diagnostics: Vec::new() });
                if !sheet.diagnostics.contains(&diagnostic) {
                    sheet.diagnostics.push(diagnostic);
                }
            }
        }
        wanted
    }
}
