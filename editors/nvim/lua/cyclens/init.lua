local client = require("cyclens.client")
local lenses = require("cyclens.lenses")

local M = {}

---@class cyclens.Options
---@field cmd? string|string[] The binary, or the whole command. Default: `cyclens server`.
---@field settings? table The section `cyclens`, with the keys of cyclens.toml.

---@type table<string, string>
local HIGHLIGHTS = {
  CyclensFine = "LspCodeLens",
  CyclensNear = "DiagnosticInfo",
  CyclensWarned = "DiagnosticWarn",
  CyclensTangled = "DiagnosticError",
  CyclensMark = "DiagnosticVirtualTextWarn",
  CyclensStale = "DiagnosticUnnecessary",
  CyclensCycle = "Visual",
}

local function define_highlights()
  for name, link in pairs(HIGHLIGHTS) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
end

---@param cmd string|string[]|nil
---@return string[]
local function server_command(cmd)
  local command = type(cmd) == "table" and vim.deepcopy(cmd) or { cmd or "cyclens" }
  if #command == 1 then
    command = { vim.fs.normalize(command[1]), "server" }
  end
  return command
end

-- A hint covers all the code that it would move, which can be most of a screen.
---@param started vim.lsp.Client
local function spare_hints_the_underline(started)
  if vim.diagnostic.config().underline == true then
    local underline = { severity = { min = vim.diagnostic.severity.WARN } }
    vim.diagnostic.config({ underline = underline }, vim.lsp.diagnostic.get_namespace(started.id))
  end
end

---@param options? cyclens.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify("cyclens needs Neovim 0.11 or later", vim.log.levels.ERROR)
    return
  end
  options = options or {}
  local command = server_command(options.cmd)
  client.command = command
  define_highlights()
  local group = vim.api.nvim_create_augroup("cyclens", {})
  vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = define_highlights })
  require("cyclens.commands").define()
  if vim.fn.executable(command[1]) == 0 then
    vim.notify(("cyclens: cannot run %s. %s"):format(command[1], client.INSTALL_ADVICE), vim.log.levels.ERROR)
    return
  end

  vim.lsp.config(client.NAME, {
    cmd = command,
    filetypes = { "java" },
    root_markers = { "cyclens.toml", ".git" },
    init_options = options.settings,
    settings = { cyclens = options.settings },
    capabilities = {
      workspace = { codeLens = { refreshSupport = true } },
      -- A float wraps at the full length of a concealed link.
      experimental = { cyclens = { lineLinks = false, commands = { "cyclens.linkNames" } } },
    },
    commands = { ["cyclens.linkNames"] = require("cyclens.names").link },
    handlers = {
      ["workspace/codeLens/refresh"] = function()
        lenses.refresh_all()
        return vim.NIL
      end,
    },
    on_init = function(started)
      -- This plugin draws the lenses and marks, so Neovim's own must not show them a second time.
      started.server_capabilities.codeLensProvider = nil
      started.server_capabilities.inlayHintProvider = nil
      spare_hints_the_underline(started)
    end,
    on_attach = function(_, buffer)
      lenses.attach(buffer)
    end,
  })
  vim.lsp.enable(client.NAME)
end

return M
