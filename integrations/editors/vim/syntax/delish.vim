" Highlighting for Delish.

if exists('b:current_syntax')
  finish
endif

" The next three lines are written by `npm run editors`.
let s:keywords = 'and arg as async break catch cd close continue defer do elif else env err export for if import in include js local match nand nor not open or out pop push quiet redir retry return run shl shr strict sub timeout trap try while xnor xor'
let s:constants = 'false true'
let s:types = 'Arg Array Boolean DateTime Decimal Error Identifier Integer Object Path Regex Signal Stream String Variable'

syntax iskeyword @,48-57,_,-
" A string may span any number of lines.
syntax sync fromstart

" Of two rules that match at one place the later wins, which is how `[in: 1]` gets a key and not a keyword.
function! s:Words(group, words) abort
  execute 'syntax match' a:group '/\<\%(' . join(split(a:words), '\|') . '\)\>/'
endfunction
call s:Words('delishKeyword', s:keywords)
call s:Words('delishConstant', s:constants)
call s:Words('delishType', s:types)
syntax match delishConstant /\<\%(E[A-Z2]\{2,}\|SIG[A-Z12]\{2,}\)\>/
" `Function` is a type only for a parameter, and `strict` is an ordinary name unless it stands alone.
syntax match delishType /\<Function\>\%(\$\k\+\s*:\s*Function\)\@<=/
syntax match delishName /\<strict\>/
syntax match delishKeyword /\<strict\%(^\s*strict\)\@<=\ze\s*\%($\|[;#]\)/
syntax match delishKey /\<\a\k*\ze\s*:/
syntax match delishFunction /\<\a\k*\ze\s*=\s*{/

syntax match delishOperator /[=!<>|+*/%-]=\|[=!]\~\|\.\.[.<]\=\|??\|?\ze\[\|[=<>+*/%]\|\s\@1<=-\ze\s\|\<-\ze[$(]/
syntax match delishOperator /?\./ nextgroup=delishOptionalMember
syntax match delishOptionalMember /\a\k*\|-\=\d\+/ contained
syntax match delishNumber /\<-\=\%(0x\x[[:xdigit:]_]*\|0o\o[0-7_]*\)\>/
syntax match delishNumber /\<-\=\d[0-9_]*\%(\.\d[0-9_]*\)\=\%(e[+-]\=\d\+\)\=\%(ms\|[smhd]\|[KMGT]i\=B\)\=\>/
syntax match delishNumber /\<\d\{4}-\d\d-\d\d[Tt@ ]\d\d:\d\d:\d\d\%(\.\d\+\)\=\%(Z\|[+-]\d\d:\=\d\d\)\=/
syntax match delishFlag /\<\%(--\w\+\%(-\w\+\)*\|-\h\w*\)/
syntax match delishVariable /\$\%(\w\%(\w\|-=\@!\)*\|@\)/
syntax match delishMember /\.\%(\a\k*\|-\=\d\+\)/
syntax match delishPath /[[:alnum:]_)\]"']\@1<!\%(\%(\.\+\|\~\)\/[^[:space:];,)\]}]*\|\/\%(=\S\@!\)\@![^[:space:];,)\]}]\+\)/
syntax match delishPath /[[:alnum:]_)\]"']\@1<!\%(\.\.\=\|\~\)[^[:space:];,)\]}]\@!/
syntax match delishRegex /\<r\/\%(\\.\|\[\%(\\.\|[^\]\\]\)*\]\|[^/\\[]\)*\/\%([ims]\+\>\)\=/
syntax match delishComment /#.*/ contains=@Spell
syntax region delishGroup matchgroup=delishParenthesis start=/(/ end=/)/ contains=TOP

syntax match delishEscape /\\\%([ntre\\"$]\|u{\x\+}\|x\x\x\|0\o\o\)/ contained
syntax match delishDollar /\\\$/ contained
syntax match delishInserted /\$\%({\%(\w\k*\|@\)}\|\h\%(\k*\w\)\=\)/ contained
syntax region delishInsertion matchgroup=delishInserted start=/\$(/ end=/)/ contained contains=TOP
syntax region delishInsertion matchgroup=delishInserted start=/\${\%(\w\k*\|@\)\ze?\=[.[]/ end=/}\|$/ contained contains=TOP
syntax cluster delishInsertions contains=delishInserted,delishInsertion
syntax region delishString start=/'/ end=/'/
syntax region delishString start=/"/ end=/"/ contains=delishEscape,@delishInsertions
syntax region delishString start=/"""/ end=/"""/
syntax region delishString matchgroup=delishString start=/\$"""/ end=/"""/ contains=delishDollar,@delishInsertions

" The words of a command are text. A `|` that stands outside one follows a block stage.
syntax match delishPipe /|\%(\_s\|#.*\)*/ contained contains=delishComment
syntax match delishRedirect /\S\@1<!\%(2>&1\|>&2\|<\|2\=>>\=\)\S\@!/ contained
syntax match delishQuoted /\\\_./ contained
syntax match delishRest /\$@/ contained
syntax region delishCommand matchgroup=delishKeyword start=/\<run\>\%(\s*:\)\@!/ matchgroup=delishPipe start=/|[=|]\@!\_s*/
      \ matchgroup=NONE end=/$\|\ze[;)]\|\S\@1<!\ze\%([#}]\|\%(and\|or\|{\)\%(\_s\|;\)\)/
      \ contains=delishString,delishPipe,delishRedirect,delishQuoted,delishRest,delishGroup,@delishInsertions

highlight default link delishKeyword Keyword
highlight default link delishConstant Constant
highlight default link delishType Type
highlight default link delishFunction Function
highlight default link delishOperator Operator
highlight default link delishPipe Operator
highlight default link delishRedirect Operator
highlight default link delishNumber Number
highlight default link delishFlag Special
highlight default link delishVariable Identifier
highlight default link delishInserted Identifier
highlight default link delishRest Identifier
highlight default link delishString String
highlight default link delishPath String
highlight default link delishRegex String
highlight default link delishEscape SpecialChar
highlight default link delishDollar SpecialChar
highlight default link delishQuoted SpecialChar
highlight default link delishComment Comment

let b:current_syntax = 'delish'
