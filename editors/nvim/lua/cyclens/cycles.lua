-- Steps through a function's cycles, heaviest first, with their code lit.

local client = require("cyclens.client")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("cyclens.cycles")

---@class cyclens.Graph
---@field name string
---@field range lsp.Range
---@field stale boolean
---@field cycles { weight: integer, description: string, ranges: lsp.Range[] }[]
---@field content string

---@type { buffer: integer, name: lsp.Position, index: integer }?
local lit = nil

function M.clear()
  if lit and vim.api.nvim_buf_is_loaded(lit.buffer) then
    vim.api.nvim_buf_clear_namespace(lit.buffer, NAMESPACE, 0, -1)
  end
  lit = nil
end

---@param buffer integer
---@param graph cyclens.Graph
---@param step 1|-1
---@param from vim.lsp.Client
function M.step(buffer, graph, step, from)
  local goes_on = lit and lit.buffer == buffer and vim.deep_equal(lit.name, graph.range.start)
  local previous = lit and goes_on and lit.index or (step == 1 and 0 or 1)
  local index = (previous + step - 1) % #graph.cycles + 1
  M.clear()
  lit = { buffer = buffer, name = graph.range.start, index = index }

  local cycle = graph.cycles[index]
  for _, range in ipairs(cycle.ranges) do
    vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, range.start.line, client.column(buffer, range.start, from), {
      end_row = range["end"].line,
      end_col = client.column(buffer, range["end"], from),
      hl_group = "CyclensCycle",
      strict = false,
    })
  end
  local group = vim.api.nvim_create_augroup("cyclens.cycles", {})
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, { group = group, buffer = buffer, callback = M.clear })
  local message = ("Cycle %d of %d, weight %d: %s"):format(index, #graph.cycles, cycle.weight, cycle.description)
  -- A longer message would ask for Enter at every step.
  vim.api.nvim_echo({ { vim.fn.strcharpart(message, 0, vim.v.echospace) } }, false, {})
end

return M
