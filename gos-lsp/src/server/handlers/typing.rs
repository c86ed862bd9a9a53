//! Completion and signature help.

use gos_ide::completion::{self, Completion, Item, Kind};
use gos_ide::signature_help::{self, Signature};
use gos_sema::SymbolKind;
use lsp_types::*;

use crate::server::convert::documentation;
use crate::server::state::View;

pub(super) fn completion(view: &View, params: CompletionParams) -> Option<CompletionResponse> {
    let list = |folder: &std::path::Path| {
        let named =
            |(path, is_folder): (std::path::PathBuf, bool)| Some((path.file_name()?.to_str()?.to_owned(), is_folder));
        super::search::list(folder).0.into_iter().filter_map(named).collect()
    };
    let offset = view.positions.offset(params.text_document_position.position);
    let Completion { range, mut items, is_partial } = completion::completion(&view.ide, offset, &list)?;
    // The marks that open the list also end a header, divide, and make a range.
    if params.context.as_ref().is_some_and(|context| context.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER) {
        items.retain(|item| matches!(item.kind, Kind::Member | Kind::Encoding | Kind::File | Kind::Folder));
    }
    let (range, abilities) = (view.positions.range(range), &view.snapshot.abilities);
    let takes_snippets = abilities.has("/textDocument/completion/completionItem/snippetSupport");
    let takes_any_kind = abilities.has("/textDocument/completion/completionItemKind/valueSet");
    let convert = |(rank, item): (usize, Item)| {
        let snippet = item.snippet.filter(|_| takes_snippets);
        let kind = match item.kind {
            Kind::Name(SymbolKind::Param) if takes_any_kind => CompletionItemKind::CONSTANT,
            Kind::Name(SymbolKind::Entity) => CompletionItemKind::CLASS,
            Kind::Name(SymbolKind::Predicate) | Kind::BuiltIn => CompletionItemKind::FUNCTION,
            Kind::Name(_) => CompletionItemKind::VARIABLE,
            Kind::Member => CompletionItemKind::FIELD,
            Kind::Keyword => CompletionItemKind::KEYWORD,
            Kind::Encoding => CompletionItemKind::VALUE,
            Kind::Folder if takes_any_kind => CompletionItemKind::FOLDER,
            Kind::File | Kind::Folder => CompletionItemKind::FILE,
        };
        CompletionItem {
            kind: Some(kind),
            detail: item.detail,
            documentation: documentation(
                abilities,
                "/textDocument/completion/completionItem/documentationFormat",
                item.documentation,
            ),
            sort_text: Some(format!("{rank:06}")),
            // Without it, Neovim takes an item that has an edit to be filtered already.
            filter_text: Some(item.label.clone()),
            insert_text_format: snippet.as_ref().map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or_else(|| item.label.clone())).into()),
            label: item.label,
            ..Default::default()
        }
    };
    let items: Vec<_> = items.into_iter().enumerate().map(convert).collect();
    Some(if is_partial { CompletionList { is_incomplete: true, items }.into() } else { items.into() })
}

pub(super) fn signature_help(view: &View, params: SignatureHelpParams) -> Option<SignatureHelp> {
    const ABILITY: &str = "/textDocument/signatureHelp/signatureInformation";
    let position = params.text_document_position_params.position;
    let help = signature_help::signature_help(&view.ide, view.positions.offset(position))?;
    let takes_offsets = view.snapshot.abilities.has(&format!("{ABILITY}/parameterInformation/labelOffsetSupport"));
    let convert = |Signature { name, formals, documentation: text }| {
        let (label, mut start) = (format!("{name}({})", formals.join(", ")), name.len() as u32 + 1);
        let parameter = |formal: String| {
            let offsets = [start, start + formal.encode_utf16().count() as u32];
            start = offsets[1] + 2;
            let label =
                if takes_offsets { ParameterLabel::LabelOffsets(offsets) } else { ParameterLabel::Simple(formal) };
            ParameterInformation { label, documentation: None }
        };
        let documentation = documentation(&view.snapshot.abilities, &format!("{ABILITY}/documentationFormat"), text);
        SignatureInformation {
            label,
            documentation,
            parameters: Some(formals.into_iter().map(parameter).collect()),
            active_parameter: None,
        }
    };
    Some(SignatureHelp {
        signatures: help.signatures.into_iter().map(convert).collect(),
        active_signature: Some(help.active as u32),
        active_parameter: Some(help.argument as u32),
    })
}
