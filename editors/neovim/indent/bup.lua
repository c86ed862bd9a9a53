if vim.b.did_indent then
  return
end
vim.b.did_indent = 1

vim.bo.indentexpr = "v:lua.require'gos.indent'.of_line(v:lnum)"
vim.bo.indentkeys = '0},0),0],!^F,o,O,0=entities:,0=viewpoint:,0=predicates:,0=constraints:,0=output:'
vim.bo.autoindent = true

vim.b.undo_indent = 'setlocal indentexpr< indentkeys< autoindent<'
