local t = require('support')

local TWO_VIEWS = [[
viewpoint: var int x in 4..4;
constraints:
output:
    "x is " ++ x;
    view "First" { cell(0, 0, x); };
    view "Second" { cell(0, 0, x + 1); };]]

local function solve(name, text)
  t.open(name, text)
  vim.cmd.GosSolve()
  t.sees(t.split, name .. ': satisfiable')
end

local function holds(path, part)
  t.sees(function() return t.read(path) end, part)
end

t.test('with no result there is nothing to save or ask about', function()
  t.open('m.bup', TWO_VIEWS)
  vim.cmd('GosSave out.txt')
  t.sees(t.messages, 'there is no result to save')
  vim.cmd('GosWhy x')
  t.sees(t.messages, 'there is no solution to ask about')
end)

t.test('the ending decides the format', function()
  solve('endings.bup', TWO_VIEWS)
  t.type(':GosSave my result.txt<CR>:GosSave out.json<CR>:GosSave out.html<CR>:GosSave out.pdf<CR>')
  t.pick('Second', function() t.type(':GosSave out.svg<CR>') end)
  holds('my result.txt', 'x is 4')
  holds('out.json', '"status"')
  holds('out.html', '<html')
  holds('out.svg', 'Second')
  t.sees(t.messages, 'end the name with .txt, .json, .svg or .html')
  t.equal(vim.fn.readdir('.'), { 'endings.bup', 'my result.txt', 'out.html', 'out.json', 'out.svg' })
end)

t.test('only a bang replaces a file, and its links and permissions stay', function()
  solve('bang.bup', TWO_VIEWS)
  t.write('mine.txt', 'mine')
  vim.fn.setfperm('mine.txt', 'rw-------')
  vim.uv.fs_symlink('mine.txt', 'out.txt')
  t.type(':GosSave out.txt<CR>')
  t.sees(t.messages, 'out.txt exists. :GosSave! replaces it')
  t.equal(t.read('mine.txt'), 'mine\n')
  t.type(':GosSave! out.txt<CR>')
  holds('mine.txt', 'x is 4')
  t.equal({ vim.fn.getfperm('mine.txt'), vim.fn.getftype('out.txt') }, { 'rw-------', 'link' })
end)

t.test('S asks for the format and the name, and before it replaces', function()
  solve('asks.bup', TWO_VIEWS)
  t.go_to('x is 4')
  t.write('asks-result.json', 'mine')
  local confirm
  vim.ui.input = function(options, on_confirm)
    confirm = function() on_confirm(options.default) end
  end
  local labels = t.pick('JSON', function() t.type('S') end)
  t.equal(labels, { 'Text', 'JSON', 'Report (HTML)', 'SVG of First', 'SVG of Second' })
  t.pick('Keep', confirm)
  t.equal(t.read('asks-result.json'), 'mine\n')
  t.pick('Replace', confirm)
  holds('asks-result.json', '"status"')
end)

t.test('a save that fails says why, and leaves nothing behind', function()
  solve('fails.bup', 'viewpoint: var a; constraints: a;')
  vim.fn.mkdir('folder.txt')
  t.type(':GosSave out.svg<CR>:GosSave none/out.txt<CR>:GosSave! folder.txt<CR>')
  t.sees(t.messages, 'the result has no view')
  t.sees(t.messages, 'cannot save none/out.txt: no such file or directory')
  t.sees(t.messages, 'it is not a regular file')
  t.equal(vim.fn.readdir('.'), { 'fails.bup', 'folder.txt' })
end)
