" A Delish script is known by its extension or, if it has none, by its first line.

autocmd BufNewFile,BufRead *.deli setlocal filetype=delish

" Vim has taken such a file for `conf` by now, so `setfiletype` would do nothing.
autocmd BufRead,StdinReadPost *
      \ if expand('%:e') ==# '' && getline(1) =~# '^#!.*\<deli\%(sh\)\=\s*$' | setlocal filetype=delish | endif
