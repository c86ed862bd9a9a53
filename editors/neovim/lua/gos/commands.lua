-- What the `:Gos…` commands do.

local gos = require('gos.client')

local M = {}

local COMPLETION_MS = 2000
local DEFAULT = "(the model's default)"

---@param message string
---@param level? integer
local function tell(message, level)
  vim.notify('GOS: ' .. message, level or vim.log.levels.ERROR)
end

---@param command string
---@param argument { uri: string?, data: string?, assume: string[]?, to: string? }
---@param on_answer? fun(answer: any)
local function execute(command, argument, on_answer)
  local client = gos.started()
  if not client then
    return tell('the server is not running. See `:checkhealth gos`.')
  end
  -- Neovim sends a buffer's pending edits only ahead of a request for that buffer.
  for buffer in pairs(client.attached_buffers) do
    if buffer ~= vim.api.nvim_get_current_buf() then
      local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
      client:request('textDocument/codeLens', params, function() end, buffer)
    end
  end
  client:request('workspace/executeCommand', { command = command, arguments = { argument } }, function(failure, answer)
    if failure then
      tell(failure.message)
    elseif on_answer then
      on_answer(answer)
    end
  end)
end

---@param uri string
---@return string
local function folder_of(uri)
  return vim.fs.dirname(vim.uri_to_fname(uri))
end

---@param file string A URI.
---@param model string A URI.
---@return string
local function label(file, model)
  local path = vim.uri_to_fname(file)
  return vim.fs.relpath(folder_of(model), path) or path
end

---@param name string A path from the model's folder, or else from the current directory.
---@param model string
---@return string? uri
local function find_data(name, model)
  local path = vim.fs.normalize(name, { expand_env = false })
  for _, candidate in ipairs({ vim.fs.joinpath(folder_of(model), path), vim.fs.abspath(path) }) do
    if vim.fn.filereadable(candidate) == 1 or vim.fn.bufloaded(candidate) == 1 then
      return vim.uri_from_fname(vim.fs.normalize(candidate, { expand_env = false }))
    end
  end
end

---@param action fun(target: { uri: string, data: string? })
---@return fun(data_name?: string)
local function on_model(action)
  return function(data_name)
    local model = gos.model()
    if not model then
      return tell('open a .bup file first.')
    end
    local data = data_name and find_data(data_name, model)
    if data_name and not data then
      return tell(('there is no data file `%s`.'):format(data_name))
    end
    action({ uri = model, data = data })
  end
end

for _, name in ipairs({ 'solve', 'next', 'deduce', 'repair', 'cnf', 'doc' }) do
  M[name] = on_model(function(target)
    execute('gos.' .. name, target)
  end)
end

---@param format string? Without it, the server asks.
function M.export(format)
  on_model(function(target)
    execute('gos.export', { uri = target.uri, to = format })
  end)()
end

---Changes the model's assumptions, and solves it under those that it then has.
---@param command string
---@param formula string?
local function change_assumptions(command, formula)
  on_model(function(target)
    execute(command, { uri = target.uri, assume = formula and { formula } }, function()
      execute('gos.solve', target)
    end)
  end)()
end

---@param formula string
function M.assume(formula)
  change_assumptions('gos.addAssumptions', formula)
end

---@param formula string? Without it, all are cleared.
function M.unassume(formula)
  change_assumptions('gos.clearAssumptions', formula)
end

---@param _ string
---@param line string
---@return string[]
function M.complete_assumption(_, line)
  local client, model = gos.running(), gos.model()
  local params = { command = 'gos.addAssumptions', arguments = { { uri = model } } }
  local response = client and model and client:request_sync('workspace/executeCommand', params, COMPLETION_MS)
  local typed = line:match('^%s*%S+%s+(.*)$') or ''
  -- Neovim replaces only the last word.
  local kept = #(typed:match('^.*%s') or '')
  return vim
    .iter(response and response.result and response.result.assumptions or {})
    :filter(function(formula) return vim.startswith(formula, typed) end)
    :map(function(formula) return formula:sub(kept + 1) end)
    :totable()
end

---Stops the work on every model.
function M.stop()
  execute('gos.stop', vim.empty_dict(), function(was_running)
    if not was_running then
      tell('nothing is being solved.', vim.log.levels.INFO)
    end
  end)
end

---@param model string
---@param data string?
local function select_data(model, data)
  execute('gos.selectData', { uri = model, data = data }, function()
    tell('the data file is ' .. (data and label(data, model) or "the model's default") .. '.', vim.log.levels.INFO)
  end)
end

M.data = on_model(function(target)
  if target.data then
    return select_data(target.uri, target.data)
  end
  execute('gos.dataFiles', target, function(answer)
    if #answer.files == 0 then
      return tell('there is no JSON file beside the model. Name one with `:GosData FILE`.', vim.log.levels.WARN)
    end
    vim.ui.select(vim.list_extend(answer.files, { DEFAULT }), {
      prompt = 'Data file:',
      format_item = function(file)
        return file == DEFAULT and file or label(file, target.uri) .. (file == answer.current and ' (in use)' or '')
      end,
    }, function(file)
      if file then
        select_data(target.uri, file ~= DEFAULT and file or nil)
      end
    end)
  end)
end)

---The files that the server offers, or if none of them fits, folders and JSON files.
---@param typed string
---@return string[]
function M.complete_data(typed)
  local client, model = gos.running(), gos.model()
  local params = { command = 'gos.dataFiles', arguments = { { uri = model } } }
  local response = client and model and client:request_sync('workspace/executeCommand', params, COMPLETION_MS)
  local offered = vim
    .iter(response and response.result and response.result.files or {})
    :map(function(file) return label(file, model) end)
    :filter(function(name) return vim.startswith(name, typed) end)
    :totable()
  return #offered > 0 and offered or vim.tbl_filter(function(path)
    return vim.endswith(path, '.json') or vim.fn.isdirectory(path) == 1
  end, vim.fn.getcompletion(typed, 'file'))
end

return M
