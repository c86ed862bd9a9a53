-- Another Neovim, for what needs a fresh start or must wait in Insert mode.

local t = require('support')

---@class Editor
---@field type fun(keys: string)
---@field eval fun(expression: string): any

---Runs `use` with a Neovim that has the documented configuration and nothing else.
---@param use fun(editor: Editor)
return function(use)
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '-u', t.plugin .. '/tests/init.lua' }
  local channel = vim.fn.jobstart(command, { rpc = true })
  local has_passed, why = pcall(use, {
    type = function(keys)
      vim.rpcrequest(channel, 'nvim_input', keys)
    end,
    eval = function(expression)
      -- An error message waits for a key, and nothing is evaluated until then.
      if vim.rpcrequest(channel, 'nvim_get_mode').blocking then
        vim.rpcrequest(channel, 'nvim_input', '<CR>')
      end
      return vim.rpcrequest(channel, 'nvim_eval', expression)
    end,
  })
  vim.fn.jobstop(channel)
  assert(has_passed, why)
end
