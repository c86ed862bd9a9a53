// How this client differs from a plain one.

import * as lsp from "vscode-languageclient/node";

const documentSelector = ["json", "jsonc"].map((language) => ({ language, scheme: "file" }));

/**
 * Asks for results as notifications, and lets the server see data files. JSON is registered feature by feature, so
 * that its formatting, folding, outline and colours stay with the editor.
 */
export function gosFeature(client: lsp.LanguageClient): lsp.StaticFeature {
    const forJson = <Options>(options: Options) => ({
        id: "gos-data",
        registerOptions: { documentSelector, ...options },
    });
    return {
        fillClientCapabilities(capabilities) {
            capabilities.experimental = { gosResults: true };
        },
        initialize() {
            client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(forJson({}));
            client
                .getFeature(lsp.DidChangeTextDocumentNotification.method)
                .register(forJson({ syncKind: lsp.TextDocumentSyncKind.Incremental }));
            client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(forJson({}));
            client.getFeature(lsp.DefinitionRequest.method).register(forJson({}));
            client.getFeature(lsp.ReferencesRequest.method).register(forJson({}));
            client.getFeature(lsp.RenameRequest.method).register(forJson({ prepareProvider: true }));
            client.getFeature(lsp.CompletionRequest.method).register(forJson({ triggerCharacters: ['"'] }));
            client.getFeature(lsp.CodeActionRequest.method).register(forJson({}));
        },
        getState: () => ({ kind: "static" }),
        clear: () => undefined,
    };
}
