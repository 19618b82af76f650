-- The cost marks at the decisions of warned functions. They are inlay hints, but Neovim can only
-- switch those for all of a buffer's servers at once, so they are drawn here.

local client = require("cyclens.client")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("cyclens.marks")

M.enabled = true

---@param buffer integer
function M.refresh(buffer)
  local last = { line = vim.api.nvim_buf_line_count(buffer), character = 0 }
  local params = { range = { start = { line = 0, character = 0 }, ["end"] = last } }
  local sent = M.enabled
    and client.request(buffer, "textDocument/inlayHint", params, function(hints, from)
      vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
      for _, hint in ipairs(M.enabled and hints or {}) do
        local column = client.column(buffer, hint.position, from)
        vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, hint.position.line, column, {
          virt_text = { { " " }, { hint.label, "CyclensMark" } },
          virt_text_pos = "inline",
          strict = false,
        })
      end
    end)
  if not sent then
    vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  end
end

return M
