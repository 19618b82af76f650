-- How Neovim starts the server and what it does with it, for `setup` and for `vim.lsp.enable`.
local lenses = require("cyclens.lenses")

local M = {}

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

-- A hint covers all the code that it would move, which can be most of a screen.
---@param started vim.lsp.Client
local function spare_hints_the_underline(started)
  if vim.diagnostic.config().underline == true then
    local underline = { severity = { min = vim.diagnostic.severity.INFO } }
    vim.diagnostic.config({ underline = underline }, vim.lsp.diagnostic.get_namespace(started.id))
  end
end

---Defines the highlights and the command, and returns the server's configuration.
---@return vim.lsp.Config
function M.load()
  define_highlights()
  local group = vim.api.nvim_create_augroup("cyclens", {})
  vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = define_highlights })
  require("cyclens.commands").define()

  local commands = {
    ["cyclens.linkNames"] = require("cyclens.names").link,
    ["cyclens.refactor"] = require("cyclens.refactor").open,
  }
  return {
    cmd = { "cyclens", "server" },
    filetypes = {
      "java", "python", "javascript", "javascriptreact", "typescript", "typescriptreact", "go", "rust", "kotlin", "cs",
      "vue", "svelte",
    },
    root_markers = { "cyclens.toml", ".git" },
    -- The user's `settings`, and a project's cyclens.toml, count above this.
    init_options = { edition = 2 },
    capabilities = {
      workspace = { codeLens = { refreshSupport = true } },
      -- A float wraps at the full length of a concealed link.
      experimental = { cyclens = { lineLinks = false, commands = vim.tbl_keys(commands) } },
    },
    commands = commands,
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
  }
end

return M
