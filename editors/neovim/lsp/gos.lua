---@type vim.lsp.Config
return {
  cmd = { 'gos', 'lsp' },
  filetypes = { 'bup' },
  root_markers = { '.git' },
  -- One server sees every buffer, wherever a model's includes and data are.
  reuse_client = function(client, config)
    return client.name == config.name and not client:is_stopped()
  end,
  capabilities = {
    experimental = { gosResults = true },
    workspace = { codeLens = { refreshSupport = true } },
  },
  handlers = require('gos.handlers'),
}
