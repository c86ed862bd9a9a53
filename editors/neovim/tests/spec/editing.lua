local t = require('support')

-- All of this works with no server.
vim.lsp.enable('gos', false)

local LAYOUT = [[
// A { in a comment.
entities:
    Team {
        param int size;
        var works[size];
    constraints:
        ALO(works);
    };

// About the viewpoint.
viewpoint:
    Team teams[2];
predicates:
    both(var a, var b) {
        a & b;
    }
constraints:
    forall(team in teams) {
        if (team.size > 1) {
            team.works[0] /* ( */
                | team.works[1];
        } else {
            EO([
                x | x in team.works
            ]);
        };
    };
output:
    "{ \" [";
    "done";]]

t.test('= restores the layout', function()
  t.edit('m.bup', (LAYOUT:gsub('\n +', '\n')))
  t.type('gg=G')
  t.equal(t.text(0), LAYOUT)
end)

t.test('typing indents', function()
  t.edit('m.sat', '')
  t.type('iviewpoint:<CR>var a;<CR>constraints:<CR>if (true) {<CR>a;<CR>};<CR>a;<Esc>')
  t.equal(t.text(0), 'viewpoint:\n    var a;\nconstraints:\n    if (true) {\n        a;\n    };\n    a;')
end)

t.test('= leaves the inside of a string alone', function()
  local text = 'output:\n    "a\n b\n";\n    "c";'
  t.edit('m.bup', text)
  t.type('gg=G')
  t.equal(t.text(0), text)
end)

t.test('comments toggle and continue', function()
  t.edit('m.bup', 'a;\n/// One')
  t.type('gcc')
  t.type('GoTwo<Esc>')
  t.equal(t.text(0), '// a;\n/// One\n/// Two')
end)

t.test('syntax groups', function()
  -- `^` marks the character to look at.
  local groups = {
    ['^viewpoint:'] = 'bupSection',
    ['^predicates:'] = 'bupSection',
    ['var ^predicates;'] = '',
    ['^Team {'] = 'bupEntity',
    ['^param int n;'] = 'bupStorage',
    ['var ^int x in 1..9;'] = 'bupType',
    ['param int n ^:= 3;'] = 'bupOperator',
    ['x in 1..^9'] = 'bupNumber',
    ['x^1;'] = '',
    ['^forall(i in x) {};'] = 'bupRepeat',
    ['} ^else {'] = 'bupConditional',
    ['^EO(x);'] = 'bupConstraint',
    ['^all_different(x);'] = 'bupConstraint',
    ['^PB | a;'] = '',
    ['^abs(x)'] = 'bupBuiltin',
    ['^mine(x);'] = 'bupCall',
    ['m[^_]'] = 'bupWildcard',
    ['^include "a.bup";'] = 'bupInclude',
    ['a ^@ 2;'] = 'bupOperator',
    ['a :: ^reify;'] = 'bupAnnotation',
    ['    ^minimize x;'] = 'bupObjective',
    ['^minimize -> a;'] = '',
    ['"a ^// b";'] = 'bupString',
    ['"a^\\n";'] = 'bupEscape',
    ['"a^\\q";'] = 'bupBadEscape',
    ['"a\\\\" ++ ^true;'] = 'bupBoolean',
    ['/* ^var */'] = 'bupComment',
    ['// ^"'] = 'bupComment',
    ['/// ^text'] = 'bupDocComment',
    ['// data: ^a.json'] = 'bupDirective',
  }
  t.syntax_groups(groups)
end)
