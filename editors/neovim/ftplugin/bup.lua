if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,:///,://'
vim.opt_local.formatoptions:remove('t')
vim.opt_local.formatoptions:append('croql')
vim.bo.include = [[^\s*include\s*\ze"]]
-- The layout of `gos fmt`.
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = -1

vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions< include< expandtab< shiftwidth< softtabstop<'
