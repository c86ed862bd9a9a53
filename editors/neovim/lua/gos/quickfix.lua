-- Our quickfix list: a result's errors, or the members of its conflict.

local M = {}

---@type { id: integer, uri: string, is_conflict: boolean }?
local ours

---@param result gos.Result
---@param encoding 'utf-8'|'utf-16'|'utf-32'
---@return vim.quickfix.entry[]
local function items_of(result, encoding)
  local items = {}
  ---@param link gos.Link
  local function add(link, prefix, kind)
    if type(link.location) == 'table' then
      -- One at a time, because the conversion sorts them.
      local item = vim.lsp.util.locations_to_items({ link.location }, encoding)[1]
      item.text, item.type = prefix .. link.text, kind
      table.insert(items, item)
    end
  end
  for _, place in ipairs(result.places) do
    if place.kind ~= 'broken' then
      add(place, '', place.kind == 'error' and 'E' or nil)
      for _, call in ipairs(place.calls) do
        add(call, 'called as ', 'N')
      end
    end
  end
  return items
end

local function clear()
  if ours then
    -- By its id, so that other lists stay as they are. If it has left the stack, nothing happens.
    vim.fn.setqflist({}, 'r', { id = ours.id, items = {} })
  end
end

---@param result gos.Result
---@param encoding 'utf-8'|'utf-16'|'utf-32'
---@return boolean is_listed
function M.fill(result, encoding)
  -- The places of a stale result are in text that is gone.
  local items = result.stale and {} or items_of(result, encoding)
  if ours and (ours.uri == result.uri or (#items > 0 and not result.live)) then
    clear()
  end
  local current = vim.fn.getqflist({ id = 0, size = 0 })
  local is_current = ours ~= nil and ours.id == current.id
  -- A live result never takes the place of a list that the user is working through.
  if #items == 0 or (result.live and current.size > 0) then
    return false
  end
  local is_conflict = result.places[#result.places].kind == 'conflict'
  local model = vim.fs.basename(vim.uri_to_fname(result.uri))
  vim.fn.setqflist({}, is_current and 'r' or ' ', {
    nr = not is_current and '$' or nil,
    title = ('GOS: %s in %s'):format(is_conflict and 'conflict' or 'errors', model),
    items = items,
  })
  ours = { id = vim.fn.getqflist({ id = 0 }).id, uri = result.uri, is_conflict = is_conflict }
  return true
end

---Errors stay, so that they can be fixed one after another.
---@param uri string
function M.clear_conflict(uri)
  if ours and ours.uri == uri and ours.is_conflict then
    clear()
  end
end

return M
