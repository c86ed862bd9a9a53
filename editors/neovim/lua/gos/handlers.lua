-- The messages that the server sends to a client with the capability `gosResults`.

local decorations = require('gos.decorations')
local exports = require('gos.exports')
local quickfix = require('gos.quickfix')
local result_view = require('gos.result_view')

---@class gos.Link
---@field location? lsp.Location
---@field text string

---@class gos.Member
---@field text string
---@field calls gos.Link[]

---@class gos.Group: gos.Link
---@field count integer
---@field members gos.Member[]

---@class gos.List
---@field kind 'error'|'conflict'|'domain'|'repair'|'broken'
---@field groups gos.Group[]

---@class gos.Result
---@field uri string The model.
---@field text string
---@field lists gos.List[]
---@field live boolean The user did not ask for it.
---@field explaining boolean Another result will follow, with the conflict.
---@field stale boolean The model changed while it was being solved.

---@type table<string, lsp.Handler>
return {
  ['gos/solving'] = function(_, params)
    result_view.solving(params.uri)
  end,

  ['gos/result'] = function(_, result, context)
    local client = vim.lsp.get_client_by_id(context.client_id)
    if client then
      result_view.show(result, quickfix.fill(result, client.offset_encoding))
    end
  end,

  ['gos/stale'] = function(_, params)
    result_view.mark_stale(params.uri)
    quickfix.clear_conflict(params.uri)
  end,

  ['gos/data'] = function(_, params)
    vim.b[vim.uri_to_bufnr(params.uri)].gos_data = type(params.data) == 'string' and vim.uri_to_fname(params.data) or ''
  end,

  ['gos/show'] = function(_, params)
    exports[params.large and 'save' or 'open'](vim.uri_to_fname(params.uri))
  end,

  ['workspace/codeLens/refresh'] = decorations.refresh_lenses,
  ['workspace/inlayHint/refresh'] = decorations.refresh_hints,
}
