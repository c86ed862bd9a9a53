" Syntax of BUP. Words that a model may also use as names are matched only where they have their role.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax iskeyword @,48-57,_

syntax keyword bupSection entities viewpoint constraints output
syntax keyword bupStorage var param
syntax keyword bupType int bool
syntax keyword bupRepeat forall in where
syntax keyword bupConditional if else
syntax keyword bupWordOperator not and or
syntax keyword bupBoolean true false
syntax keyword bupConstraint EO AMO ALO EK AMK ALK
syntax keyword bupBuiltin length sum min max

" Where two matches start at one place, the later one wins.
syntax match bupOperator /[-+*/%<>=!&|?@]\|\.\.\|:=\|::/
syntax match bupNumber /\<\d\+\>/
syntax match bupWildcard /\<_\>/
syntax match bupCall /\<\h\w*\ze\s*(/
syntax match bupEntity /\<\h\w*\ze\s*{/
syntax match bupBuiltin /\<\%(sizeof\|land\|lor\|abs\|sqrt\|pow\|mod\|subset\|union\|intersect\|diff\)\ze\s*(/
syntax match bupConstraint /\<\%(PB\|all_different\|assert\|phrase\)\ze\s*(/
syntax match bupSection /\<predicates\ze\s*:[:=]\@!/
syntax match bupInclude /\<include\ze\s*"/
syntax match bupObjective /\%(\%(^\|[;:}]\)\s*\)\@80<=\<\%(minimize\|maximize\)\>\ze\s*\%([[:alnum:]_(!]\|->\@!\|$\)/
syntax match bupAnnotation /::\s*\h\w*/

" A name that follows a word, as opposed to an operator that is spelt as one.
let s:name = '\%(\%(in\|where\|and\|or\)\>\)\@!\h'
let s:value = '\%(\s*[("!]\|\s\+\%(default\>\)\@!\%(' .. s:name .. '\|\d\|-[> ]\@!\)\|\s*$\)'
execute 'syntax match bupStorage /\<let\ze\s\+' .. s:name .. '/'
execute 'syntax match bupStorage /\<enum\ze\s\+' .. s:name .. '/ nextgroup=bupEnum skipwhite'
syntax match bupEnum /\h\w*/ contained
syntax match bupStorage /\<rule\ze\s\+\h\w*\s*\%((\|:=\)/
syntax match bupStorage /\<view\ze\s*"/
let s:declared = '\>\ze\s\+\%(default\s\+[^ ;[]\)\@!' .. s:name
execute 'syntax match bupEnum /\%(\<\%(param\|var\)\s\+\)\@80<=\h\w*' .. s:declared .. '/'
execute 'syntax match bupType /\%(\<param\s\+\)\@80<=text' .. s:declared .. '/'
execute 'syntax match bupType /\%(\<var\s\+\)\@80<=set' .. s:declared .. '/'
let s:after_operand = '\%([[:alnum:]_\])]\s*\)\@80<=\%(\<\%(in\|where\|and\|or\|not\)\s\+\)\@80<!'
execute 'syntax match bupDefault /' .. s:after_operand .. '\<default\>\ze' .. s:value .. '/'

syntax match bupBadEscape /\\./ contained
syntax match bupEscape /\\[nt"\\]/ contained
syntax region bupString start=/"/ skip=/\\./ end=/"/ contains=bupEscape,bupBadEscape

syntax keyword bupTodo TODO FIXME XXX contained
syntax match bupComment +//.*+ contains=bupTodo,@Spell
syntax match bupDocComment +////\@!.*+ contains=bupTodo,@Spell
syntax match bupDirective +//\%(c\s\|\s*data:\).*+
syntax region bupComment start=+/\*+ end=+\*/+ contains=bupTodo,@Spell

" Strings span lines, so no line is a safe place to start from.
syntax sync fromstart

highlight default link bupSection Label
highlight default link bupStorage Keyword
highlight default link bupType Type
highlight default link bupEntity Type
highlight default link bupEnum Type
highlight default link bupDefault Keyword
highlight default link bupRepeat Repeat
highlight default link bupConditional Conditional
highlight default link bupWordOperator Keyword
highlight default link bupObjective Keyword
highlight default link bupBoolean Boolean
highlight default link bupConstraint Function
highlight default link bupBuiltin Function
highlight default link bupCall Function
highlight default link bupOperator Operator
highlight default link bupNumber Number
highlight default link bupWildcard Special
highlight default link bupInclude Include
highlight default link bupAnnotation PreProc
highlight default link bupString String
highlight default link bupEscape SpecialChar
highlight default link bupBadEscape Error
highlight default link bupTodo Todo
highlight default link bupComment Comment
highlight default link bupDocComment SpecialComment
highlight default link bupDirective SpecialComment

let b:current_syntax = 'bup'
