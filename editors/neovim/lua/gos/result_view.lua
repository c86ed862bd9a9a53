-- The one split that shows the latest result.

local scratch = require('gos.scratch')

local M = {}

local NAME = 'result'

vim.api.nvim_set_hl(0, 'GosStale', { link = 'WarningMsg', default = true })

---@type { uri: string?, state: 'solving'|'current'|'stale', is_listed: boolean?, has_conflict: boolean? }
local shown = { state = 'current' }

---The text of the split's 'winbar'.
---@return string
local function title()
  local notes = {
    solving = 'solving… (:GosStop stops it)',
    stale = '%#GosStale#stale: the model or its data changed%*',
    current = (shown.is_listed and ':copen lists the places  ' or '')
      .. (shown.has_conflict and ':GosRepair says what to give up' or ''),
  }
  local model = vim.fs.basename(vim.uri_to_fname(shown.uri)):gsub('%%', '%%%%')
  return (' %%<Result of %s  %s'):format(model, notes[shown.state])
end

---@param buffer integer
local function draw_title(buffer)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = title()
  end
end

---@param uri string
---@param text string
---@return integer buffer
local function write(uri, text)
  local buffer = scratch.write(NAME, vim.split(text:gsub('\n$', ''), '\n', { plain = true }))
  shown.uri = uri
  vim.b[buffer].gos_model = uri
  if vim.bo[buffer].filetype == '' then
    vim.bo[buffer].filetype = 'gosresult'
  end
  return buffer
end

---@param buffer integer
local function reveal(buffer)
  -- No split can open while the command-line window is open.
  if not scratch.window(buffer) and vim.fn.getcmdwintype() == '' then
    scratch.open(buffer)
  end
end

---The model's earlier result stays in view until the new one comes.
---@param uri string
function M.solving(uri)
  local buffer = shown.uri == uri and scratch.find(NAME) or write(uri, '')
  shown.state = 'solving'
  reveal(buffer)
  draw_title(buffer)
end

---@param result gos.Result
---@param is_listed boolean Whether its places are in the quickfix list.
function M.show(result, is_listed)
  if result.live then
    local is_in_view = result.uri == shown.uri or result.uri == vim.uri_from_bufnr(0)
    if not (is_in_view and scratch.find(NAME)) then
      return
    end
  end
  local buffer = write(result.uri, result.text)
  shown.state = result.stale and 'stale' or result.explaining and 'solving' or 'current'
  shown.is_listed = is_listed
  shown.has_conflict = vim.iter(result.lists):any(function(list) return list.kind == 'conflict' end)
  if not result.live then
    reveal(buffer)
  end
  draw_title(buffer)
end

---@param uri string
function M.mark_stale(uri)
  local buffer = scratch.find(NAME)
  if buffer and shown.uri == uri and shown.state == 'current' then
    shown.state = 'stale'
    draw_title(buffer)
  end
end

return M
