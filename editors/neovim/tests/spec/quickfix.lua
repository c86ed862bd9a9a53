local t = require('support')

local CONFLICT = [[
viewpoint: var a; var b;
predicates: include "lib.bup";
constraints:
    b;
    /* é😀 */ a;
    forbid(a);]]

local function list()
  return vim.tbl_map(function(item)
    return ('%s:%d:%d'):format(vim.fs.basename(vim.fn.bufname(item.bufnr)), item.lnum, item.col)
  end, vim.fn.getqflist())
end

local function solve_conflict()
  t.write('lib.bup', 'forbid(var x) {\n    !x;\n}')
  local model = t.open('m.bup', CONFLICT)
  vim.cmd.GosSolve()
  t.sees(t.split, ':copen')
  return model
end

local function leads_to_the_guilty_line()
  local model = solve_conflict()
  t.equal(list(), { 'm.bup:5:18', 'lib.bup:2:5', 'm.bup:6:5' })
  vim.cmd('silent cfirst')
  t.equal(vim.api.nvim_get_current_line():sub(vim.fn.col('.')), 'a;')
  vim.cmd('silent cnext')
  t.equal(vim.api.nvim_get_current_line(), '    !x;')
  t.equal(t.client(), t.client(model))
  vim.cmd('silent cnext')
  t.equal(#list(), 3)
  t.type('dd')
  t.wait('the list to clear', function() return #list() == 0 end)
end

t.test('a conflict leads to the guilty line, and clears on the next edit', leads_to_the_guilty_line)

t.test("an edit leaves another command's list alone", function()
  solve_conflict()
  local ours = vim.fn.getqflist({ id = 0 }).id
  vim.cmd('silent vimgrep /viewpoint/j %')
  t.type('Gdd')
  t.wait('our list to clear', function() return vim.fn.getqflist({ id = ours, size = 0 }).size == 0 end)
  t.equal(list(), { 'm.bup:1:1' })
end)

t.test('errors are listed until a solve has none', function()
  t.open('m.bup', 'viewpoint: var a;\nconstraints: a;\nmissing;')
  vim.cmd.GosSolve()
  t.sees(t.split, ':copen')
  t.type('2GA <Esc>')
  t.sees(t.split, 'stale')
  t.equal(list(), { 'm.bup:3:1' })
  t.type('Gdd')
  vim.cmd.GosSolve()
  t.sees(t.split, 'a = true')
  t.equal(list(), {})
end)

t.test('columns are right when positions count in UTF-16', function()
  vim.lsp.get_clients()[1]:stop()
  t.wait('the server to exit', function() return #vim.lsp.get_clients() == 0 end)
  vim.lsp.config('gos', { capabilities = { general = { positionEncodings = { 'utf-16' } } } })
  leads_to_the_guilty_line()
  t.equal(t.client().offset_encoding, 'utf-16')
end)
