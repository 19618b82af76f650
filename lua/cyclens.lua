-- A plugin manager puts the repository's top on the runtime path. The plugin is in editors/nvim.
local top = vim.fs.dirname(vim.fs.dirname(vim.fs.normalize(debug.getinfo(1, "S").source:sub(2))))
local plugin = vim.fs.joinpath(top, "editors", "nvim")
vim.opt.runtimepath:append(plugin)
return dofile(vim.fs.joinpath(plugin, "lua", "cyclens", "init.lua"))
