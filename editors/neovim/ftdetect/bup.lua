vim.filetype.add({ extension = { bup = 'bup', sat = 'bup' } })
