-- :checkhealth cyclens

local client = require("cyclens.client")

local M = {}

---@param binary string
local function check_server(binary)
  if vim.fn.executable(binary) == 0 then
    vim.health.error(("cannot run %s"):format(binary), client.INSTALL_ADVICE)
    return
  end
  local result = vim.system({ binary, "--version" }, { text = true }):wait(5000)
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout), vim.fn.exepath(binary)))
  else
    vim.health.error(("%s --version failed: %s"):format(binary, result.stderr), client.INSTALL_ADVICE)
  end
end

function M.check()
  vim.health.start("cyclens")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed")
    return
  end
  if vim.lsp.is_enabled and not vim.lsp.is_enabled(client.NAME) then
    vim.health.warn("it is not enabled", 'Add require("cyclens").setup() to your configuration.')
  end
  local command = (vim.lsp.config[client.NAME] or {}).cmd
  check_server(type(command) == "table" and command[1] or "cyclens")
  local running = vim.lsp.get_clients({ name = client.NAME })
  for _, started in ipairs(running) do
    local buffers = vim.tbl_count(started.attached_buffers)
    vim.health.ok(("running in %s, with %d buffer(s)"):format(started.root_dir or "no project", buffers))
  end
  if #running == 0 then
    vim.health.info("not running; it starts with the first buffer in one of its languages")
  end
end

return M
