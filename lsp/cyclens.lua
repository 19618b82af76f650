-- For `vim.lsp.enable("cyclens")` where the whole repository is the plugin.
require("cyclens")
return require("cyclens.config").load()
