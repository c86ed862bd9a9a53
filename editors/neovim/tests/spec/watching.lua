local t = require('support')

local status = require('gos').status

-- As `t.ENDLESS`, but with a price on each four: solutions come at once, and the proof of the best never does.
local UNPROVABLE = [[
viewpoint: var x[18][18];
constraints: forall(a in 0..17, b in 0..a - 1, c in 0..b - 1, d in 0..c - 1) {
    let e := [x[a][b], x[a][c], x[a][d], x[b][c], x[b][d], x[c][d] ];
    { ALO(e); AMK(e, 5); } @ 1;
};
output: view "Friends" { forall(a in 0..17, b in 0..a - 1) { cell(a, b, x[a][b]); }; };]]

t.test('a solve shows its clock and phase, also in a status line', function()
  t.open('m.bup', t.ENDLESS)
  t.equal(status(), '')
  local events = 0
  vim.api.nvim_create_autocmd('User', { pattern = 'GosProgress', callback = function() events = events + 1 end })
  vim.cmd.GosSolve()
  t.wait('the clock', function() return t.split():find('solving… %d+:%d[1-9] %a') end)
  t.sees(t.split, 'm.bup: no solution yet')
  assert(vim.api.nvim_eval_statusline("%{v:lua.require'gos'.status()}", {}).str:find('^%d+:%d%d %a'))
  vim.cmd.GosStop()
  t.sees(t.split, 'stopped before it was done')
  t.equal({ status(), events > 2 }, { '', true })
end)

t.test('the best so far is drawn, and the solve goes on from it after a stop', function()
  t.open('best.bup', UNPROVABLE)
  vim.cmd.GosSolve()
  t.sees(t.split, '\nFriends\n')
  t.wait('the figures', function() return t.split():find('the best solution so far\ncost %d+, bound %d+, gap ') end)
  t.sees(status, ', gap ')
  t.go_to('Friends')
  t.type('s')
  t.sees(t.split, ':GosContinue goes on from here')
  local function cost()
    return tonumber(t.split():match('cost (%d+)'))
  end
  local stopped_at = cost()
  t.type('c')
  t.sees(t.split, 'the best solution so far')
  assert(cost() <= stopped_at)
  t.equal(t.split():find(':GosContinue'), nil)
  t.type('s')
  t.sees(t.split, ':GosContinue goes on from here')
  assert(cost() <= stopped_at)
end)

t.test('a split that was closed stays so until the result', function()
  t.open('closed.bup', t.ENDLESS)
  vim.cmd.GosSolve()
  t.go_to('no solution yet')
  t.type('q')
  local before = status()
  t.wait('the clock to move', function() return status() ~= before end)
  t.equal(t.split(), '')
  vim.cmd.GosStop()
  t.sees(t.split, 'stopped before it was done')
end)

t.test('a server that ends leaves no clock running', function()
  t.open('ended.bup', t.ENDLESS)
  vim.cmd.GosSolve()
  t.sees(t.split, 'solving…')
  t.client():stop()
  t.sees(t.split, 'the server ended')
  t.equal(status(), '')
end)
