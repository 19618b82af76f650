-- After an extraction, selects the new method's name in the call and mirrors what is typed into the
-- declaration. vim.snippet would need all the code between the two, and would indent it anew.

local client = require("cyclens.client")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("cyclens.names")

---@param buffer integer
---@param mark integer
---@return integer row, integer first, integer end_row, integer last
local function place_of(buffer, mark)
  local found = vim.api.nvim_buf_get_extmark_by_id(buffer, NAMESPACE, mark, { details = true })
  return found[1], found[2], found[3].end_row, found[3].end_col
end

---@param buffer integer
---@param marks [integer, integer] The call's and the declaration's.
local function mirror(buffer, marks)
  local row, first, end_row, last = place_of(buffer, marks[1])
  local name = vim.api.nvim_buf_get_text(buffer, row, first, end_row, last, {})
  row, first, end_row, last = place_of(buffer, marks[2])
  if #name == 1 and not vim.deep_equal(name, vim.api.nvim_buf_get_text(buffer, row, first, end_row, last, {})) then
    pcall(vim.cmd.undojoin)
    vim.api.nvim_buf_set_text(buffer, row, first, end_row, last, name)
  end
end

---The marks of the name that is being typed.
---@type [integer, integer]?
local current = nil

---Goes on to the next name when Select or Insert mode is left.
---@param buffer integer
---@param queue [integer, integer][]
local function edit_next(buffer, queue)
  local group = vim.api.nvim_create_augroup("cyclens.names", {})
  local marks = table.remove(queue, 1)
  current = marks
  if not marks or vim.api.nvim_get_current_buf() ~= buffer then
    vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
    return
  end
  local row, first, _, last = place_of(buffer, marks[1])
  client.select(row, first, row, last)
  vim.api.nvim_feedkeys(vim.keycode("<C-g>"), "in", false)

  ---@param events string[]
  ---@param callback fun()
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end
  on({ "TextChangedI", "TextChangedP", "InsertLeavePre" }, function()
    mirror(buffer, marks)
  end)
  on({ "SafeState", "InsertLeave" }, function()
    vim.schedule(function()
      if current == marks and vim.fn.mode() == "n" then
        edit_next(buffer, queue)
      end
    end)
  end)
end

---The client command `cyclens.linkNames`.
---@param command lsp.Command
---@param context { client_id: integer }
function M.link(command, context)
  local buffer = vim.uri_to_bufnr(command.arguments[1] --[[@as string]])
  local from = assert(vim.lsp.get_client_by_id(context.client_id))
  ---@param range lsp.Range
  ---@return integer
  local function mark(range)
    return vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, range.start.line, client.column(buffer, range.start, from), {
      end_col = client.column(buffer, range["end"], from),
      hl_group = "SnippetTabstop",
      right_gravity = false,
      end_right_gravity = true,
    })
  end
  local queue = vim.tbl_map(function(places)
    return vim.tbl_map(mark, places)
  end, command.arguments[2])
  vim.schedule(function()
    edit_next(buffer, queue)
  end)
end

return M
