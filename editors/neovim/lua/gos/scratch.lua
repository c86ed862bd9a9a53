-- Read-only buffers of plain text, and their splits.

local M = {}

-- A chart has up to 72 columns, after the names of its rows.
local SIDE_WIDTH = 84
local NARROWEST_SIDE_BY_SIDE = 80 + SIDE_WIDTH

---@type table<string, integer>
local buffers = {}

---@param name string
---@return integer? buffer
function M.find(name)
  local buffer = buffers[name]
  return buffer and vim.api.nvim_buf_is_loaded(buffer) and buffer or nil
end

---@param name string
---@return integer buffer
local function create(name)
  -- `:bdelete` leaves a buffer that still holds the name.
  if buffers[name] and vim.api.nvim_buf_is_valid(buffers[name]) then
    vim.api.nvim_buf_delete(buffers[name], { force = true })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  buffers[name] = buffer
  vim.api.nvim_buf_set_name(buffer, 'gos://' .. name)
  vim.bo[buffer].modeline = false
  vim.bo[buffer].undolevels = -1
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, nowait = true, desc = 'Close the split' })
  return buffer
end

---Replaces the text of the buffer `gos://NAME`.
---@param name string
---@param lines string[]
---@return integer buffer
function M.write(name, lines)
  local buffer = M.find(name) or create(name)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  return buffer
end

---@param buffer integer
---@return integer? window In the current tab page.
function M.window(buffer)
  local window = vim.fn.bufwinid(buffer)
  return window ~= -1 and window or nil
end

---Opens a split, and leaves the cursor where it is.
---@param buffer integer
---@return integer window
function M.open(buffer)
  local is_wide = vim.api.nvim_win_get_width(0) >= NARROWEST_SIDE_BY_SIDE
  local window = vim.api.nvim_open_win(buffer, false, {
    win = -1,
    split = is_wide and 'right' or 'below',
    width = is_wide and math.max(SIDE_WIDTH, math.floor(vim.o.columns * 0.4)) or nil,
    height = not is_wide and math.ceil(vim.o.lines * 0.4) or nil,
  })
  for _, option in ipairs({ 'number', 'relativenumber', 'spell', 'list', 'wrap', 'foldenable' }) do
    vim.wo[window][0][option] = false
  end
  -- Or `:copen` would take all its height from this split.
  vim.wo[window].winfixheight = not is_wide
  return window
end

return M
