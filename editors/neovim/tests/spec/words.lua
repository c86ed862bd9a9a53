local t = require('support')

vim.lsp.enable('gos', false)

t.test('a word that may be a name is a keyword only in its role', function()
  -- `^` marks the character to look at.
  local groups = {
    ['^enum Shift := [off, on];'] = 'bupStorage',
    ['enum ^Nurse;'] = 'bupEnum',
    ['var ^enum;'] = '',
    ['^enum in xs;'] = '',
    ['var ^Shift roster[Nurse];'] = 'bupEnum',
    ['var Shift ^roster[Nurse];'] = '',
    ['var ^x in 0..3;'] = '',
    ['param ^text title;'] = 'bupType',
    ['var ^text;'] = '',
    ['param int ^text default 0;'] = '',
    ['param int need[][Shift] ^default 0;'] = 'bupDefault',
    ['param Shift s ^default off;'] = 'bupDefault',
    ['param int k in 1..3 ^default -1;'] = 'bupDefault',
    ['param text t ^default "";'] = 'bupDefault',
    ['param int ^default in 1..3;'] = '',
    ['var ^default;'] = '',
    ['i in 0..^default - 1'] = '',
    ['^let gap := 1;'] = 'bupStorage',
    ['^let | b;'] = '',
    ['^assert(n > 0, "n");'] = 'bupConstraint',
    ['^assert | b;'] = '',
    ['^pow(2, n)'] = 'bupBuiltin',
    ['^mod(n, 2)'] = 'bupBuiltin',
    ['{ a; } ^:: "cover";'] = 'bupOperator',
    ['{ a; } :: "^cover";'] = 'bupString',
  }
  t.syntax_groups(groups)
end)

t.test('= indents blocks, labels and functions', function()
  local layout = [[
predicates:
    staff(param int d) :=
        sum(x[d]);
constraints:
    let k := 2;
    {
        a;
        forall(i in 0..k) {
            x[i];
        } @ 2;
    } :: "all { of ( them";
    b
        :: "late";
    c;]]
  t.edit('m.bup', (layout:gsub('\n +', '\n')))
  t.type('gg=G')
  t.equal(t.text(0), layout)
end)
