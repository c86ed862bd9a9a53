local t = require('support')
local with_editor = require('second_editor')

local LAMPS = [[
viewpoint: var int lamp[3] in 0..9;
constraints: lamp[0] == 7; lamp[1] in [1, 2]; lamp[2] == 5;
output:
    "sum " ++ sum(lamp);
    view "Lamps" { forall(i in 0..2) { cell("level", i, lamp[i]); }; };]]

---@param text string
---@param parts string[]
local function has_in_order(text, parts)
  local at = 1
  for _, part in ipairs(parts) do
    at = text:find(part, at, true) or error(('expected %q next in:\n%s'):format(part, text), 2)
  end
end

t.test('views come first, then the output, then the variables', function()
  t.open('m.bup', LAMPS)
  vim.cmd.GosSolve()
  t.sees(t.split, 'satisfiable')
  has_in_order(t.unfolded(), { '\nLamps\n', 'level', '\nsum 1', '\n3 variables', '\nlamp[0] = 7' })
end)

t.test('a chart fits the split, beside the model or under it', function()
  t.open_example('jobshop')
  local chart = [[getbufline('gos://result', 1, '$')->filter('v:val =~ "^lathe "')->join()]]
  for _, columns in ipairs({ 140, 170 }) do
    with_editor(function(editor)
      editor.type((':set columns=%d<CR>:edit jobshop.bup<CR>:GosSolve<CR>'):format(columns))
      t.sees(function() return editor.eval(chart) end, 'flange')
      t.equal(#editor.eval(chart) <= editor.eval([[winwidth(bufwinid('gos://result'))]]), true)
    end)
  end
end)

t.test('variables that are the output are listed once', function()
  t.open('once.bup', 'viewpoint: var a;\nconstraints: a;')
  vim.cmd.GosSolve()
  t.sees(t.split, 'a = true')
  t.equal(select(2, t.split():gsub('a = true', '')), 1)
end)

t.test('broken soft constraints are folded under the answer, and lead to their statement', function()
  local model = t.open_example('auction')
  vim.cmd.GosSolve()
  t.sees(t.split, 'revenue 192')
  has_in_order(t.unfolded(), { 'revenue 192', '12 broken, total weight 559', '12 broken, weight 559: bid.accepted' })
  t.equal(t.unfolded():find('(bid = bids[1])', 1, true), nil)
  t.go_to('12 broken, weight')
  t.type('za')
  t.sees(t.unfolded, '(bid = bids[1])  weight 36')
  t.type('j<CR>')
  t.equal(vim.api.nvim_get_current_buf(), model)
  t.equal(vim.api.nvim_get_current_line():sub(vim.fn.col('.')), 'bid.accepted @ bid.price;')

  vim.cmd('wincmd p | quit | sbuffer gos://result')
  t.type('zM')
  t.equal(t.unfolded():find('(bid = bids[1])', 1, true), nil)
  t.type('/bids\\[3\\].accepted @<CR>zvyy')
  t.sees(function() return vim.fn.getreg('"') end, 'weight 69')
  vim.cmd.only()
  t.type('<CR>')
  t.equal({ vim.api.nvim_get_current_buf(), #vim.api.nvim_list_wins() }, { model, 2 })
end)

t.test('a long conflict is folded by statement, and a short one is open', function()
  local chain = 'viewpoint: var x[%d];\nconstraints: x[0]; !x[%d];\nforall(i in 1..%d) { !x[i - 1] | x[i]; };'
  t.open('long.bup', chain:format(31, 30, 30))
  vim.cmd.GosSolve()
  t.sees(t.split, '30 instances: !x[i - 1] | x[i]')
  t.equal(t.unfolded():find('i = 2'), nil)
  t.open('short.bup', chain:format(4, 3, 3))
  vim.cmd.GosSolve()
  t.sees(t.split, '\n3 instances: ')
  t.sees(t.unfolded, 'i = 2')
end)

t.test('Next and Previous mark what changed', function()
  t.open('steps.bup', LAMPS)
  vim.cmd.GosSolve()
  t.sees(t.split, 'steps.bup: satisfiable')
  t.equal(t.highlighted('GosChanged'), {})
  local first = tonumber(t.split():match('lamp%[1%] = (%d)'))
  local function changes_to(level)
    t.sees(t.split, ('lamp[1] = %d  was %d'):format(level, 3 - level))
    t.equal(t.highlighted('GosChanged'), { tostring(level), tostring(12 + level), tostring(level) })
    t.equal(vim.api.nvim_get_current_line(), 'lamp[2] = 5')
  end
  t.go_to('lamp[2] = 5')
  t.type(']s')
  changes_to(3 - first)
  t.type('[s')
  changes_to(first)
end)

t.test('a maximum is not called a cost', function()
  t.open_example('knapsack')
  vim.cmd.GosSolve()
  t.sees(t.split, 'optimal, value 259')
  t.equal(t.split():find('cost'), nil)
end)

t.test('g? lists the keys', function()
  t.open('keys.bup', LAMPS)
  vim.cmd.GosSolve()
  t.go_to('keys.bup: satisfiable')
  t.sees(t.split, 'g? keys')
  t.type('g?')
  t.sees(function() return t.text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview)) end, '[s    Previous solution')
  vim.cmd.fclose()
end)

t.test('a result that comes in Insert mode is folded, and the typing goes on', function()
  t.open_example('auction')
  with_editor(function(editor)
    editor.type(':edit auction.bup<CR>:vnew<CR>ione<Cmd>GosSolve<CR>')
    local is_folded = [[win_execute(bufwinid('gos://result'), 'echon foldclosed("$") > 0')]]
    t.wait('the fold', function() return editor.eval(is_folded) == '1' end)
    editor.type(' two')
    t.equal(editor.eval('[mode(), getline(1), v:errmsg]'), { 'i', 'one two', '' })
  end)
end)

t.test('a buffer with no name is solved, and its conflict leads back to it', function()
  vim.cmd('enew | setfiletype bup')
  local model = vim.api.nvim_get_current_buf()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'viewpoint: var a;', 'constraints: a;', '!a;' })
  vim.cmd.GosSolve()
  t.go_to('!a;  [No Name]:3')
  t.type('<CR>')
  t.equal({ vim.api.nvim_get_current_buf(), vim.fn.line('.') }, { model, 3 })
end)
