// What every editor on the page has. Tab is left to the browser, so that it moves on to the next control.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
    { tag: tags.comment, class: "token-comment" },
    { tag: tags.string, class: "token-string" },
    { tag: tags.number, class: "token-number" },
    { tag: [tags.bool, tags.null], class: "token-keyword" },
    { tag: tags.propertyName, class: "token-constant" },
]);

export const reading: Extension = [
    lineNumbers(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    keymap.of([...searchKeymap, ...defaultKeymap]),
];

export const editing: Extension = [
    keymap.of([...closeBracketsKeymap, ...historyKeymap, ...lintKeymap]),
    reading,
    history(),
    highlightActiveLineGutter(),
    lintGutter(),
    indentUnit.of("    "),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    syntaxHighlighting(COLOURS),
];
