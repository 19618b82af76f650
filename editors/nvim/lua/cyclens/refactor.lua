-- Where cyclens has advice and no edit, another server may have the edit.
local client = require("cyclens.client")

local M = {}

---The client command `cyclens.refactor`: selects the code, and asks for refactorings of it.
---@param command lsp.Command
---@param context { client_id: integer }
function M.open(command, context)
  local buffer = vim.uri_to_bufnr(command.arguments[1] --[[@as string]])
  local range = command.arguments[2] --[[@as lsp.Range]]
  local from = assert(vim.lsp.get_client_by_id(context.client_id))
  vim.schedule(function()
    if vim.api.nvim_get_current_buf() == buffer then
      local first, last = range.start, range["end"]
      client.select(first.line, client.column(buffer, first, from), last.line, client.column(buffer, last, from))
      vim.lsp.buf.code_action({ context = { only = { "refactor" }, diagnostics = {} } })
    end
  end)
end

return M
