-- Completing a command's one argument, which may hold spaces.

local M = {}

---@param line string The command line.
---@param candidates string[]
---@return string[]
function M.of_argument(line, candidates)
  local typed = line:match('Gos%a*%s+(.*)$') or ''
  -- Neovim replaces only the last word.
  local kept = #(typed:match('^.*%s') or '')
  return vim
    .iter(candidates)
    :filter(function(candidate) return vim.startswith(candidate, typed) end)
    :map(function(candidate) return candidate:sub(kept + 1) end)
    :totable()
end

return M
