-- A second Neovim is typed at, because `feedkeys` cannot wait in Insert mode for the server.

local t = require('support')
local with_editor = require('second_editor')

t.test(':help gos opens the manual', function()
  with_editor(function(editor)
    editor.type(':help gos<CR>')
    t.equal(editor.eval('[v:errmsg, &buftype, expand("%:t")]'), { '', 'help', 'gos.txt' })
    editor.type(':help :GosSolve<CR>')
    t.equal(editor.eval('getline(".")'):match('^%S+'), ':GosSolve')
  end)
end)

t.test('doc/tags is what :helptags makes of the manual', function()
  t.write('doc/gos.txt', table.concat(vim.fn.readfile(t.plugin .. '/doc/gos.txt'), '\n'))
  vim.cmd.helptags('doc')
  t.equal(vim.fn.readfile(t.plugin .. '/doc/tags'), vim.fn.readfile('doc/tags'))
end)

local MODEL = 'entities: Team { var away; var works[2]; };\n'
  .. 'viewpoint: var cells[2]; var holds[2]; Team team;\n'
  .. 'constraints:'

for typed, completed in vim.spairs({
  ['EO(hol'] = 'EO(holds',
  ['EO(team.wo'] = 'EO(team.works',
  ['/* é😀 */ EO(hol'] = '/* é😀 */ EO(holds',
}) do
  t.test(('omni-completion of %s gives %s'):format(typed, completed), function()
    t.write('m.bup', MODEL)
    with_editor(function(editor)
      editor.type(':edit m.bup<CR>')
      t.wait('the server', function() return editor.eval('&omnifunc') ~= '' end)
      editor.type('Go' .. typed .. '<C-x><C-o>')
      local line = t.wait('the completion', function()
        local now = vim.trim(editor.eval('getline(".")'))
        return now ~= typed and now or nil
      end)
      t.equal(line, completed)
    end)
  end)
end
