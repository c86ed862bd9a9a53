-- Keeps code lenses current. Neovim does that itself from 0.12 on.

local M = {}

---@param client vim.lsp.Client
---@param buffer integer
local function fetch(client, buffer)
  -- `vim.lsp.codelens.refresh` would drop this request while an earlier one is under way.
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request('textDocument/codeLens', params, vim.lsp.codelens.on_codelens, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else
    fetch(client, buffer)
  end
end

---@type lsp.Handler
M.on_refresh = vim.lsp.handlers['workspace/codeLens/refresh']
  or function(_, _, context)
    local client = vim.lsp.get_client_by_id(context.client_id)
    for buffer in pairs(client and client.attached_buffers or {}) do
      if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == 'bup' then
        fetch(client, buffer)
      end
    end
    return vim.NIL
  end

return M
