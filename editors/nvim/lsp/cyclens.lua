return require("cyclens.config").load()
