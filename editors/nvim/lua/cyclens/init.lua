local client = require("cyclens.client")

local M = {}

---@class cyclens.Options
---@field cmd? string|string[] The binary, or the whole command. Default: `cyclens server`.
---@field settings? table The section `cyclens`, with the keys of cyclens.toml.

---@param cmd string|string[]|nil
---@return string[]
local function server_command(cmd)
  local command = type(cmd) == "table" and vim.deepcopy(cmd) or { cmd or "cyclens" }
  if #command == 1 then
    command = { vim.fs.normalize(command[1]), "server" }
  end
  return command
end

---@param options? cyclens.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify("cyclens needs Neovim 0.11 or later", vim.log.levels.ERROR)
    return
  end
  options = options or {}
  local command = server_command(options.cmd)
  local config = require("cyclens.config").load()
  config.cmd = command
  config.init_options = vim.tbl_extend("force", config.init_options, options.settings or {})
  config.settings = { cyclens = options.settings }
  vim.lsp.config(client.NAME, config)
  if vim.fn.executable(command[1]) == 0 then
    vim.notify(("cyclens: cannot run %s. %s"):format(command[1], client.INSTALL_ADVICE), vim.log.levels.ERROR)
    return
  end
  vim.lsp.enable(client.NAME)
end

return M
