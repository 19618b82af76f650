-- The pairs above the functions. Extmarks move with the text until the next answer replaces them
-- all in one step, so nothing flickers.

local client = require("cyclens.client")

local marks = require("cyclens.marks")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("cyclens.lenses")
local DEBOUNCE_MS = 25

---@type table<string, string>
local HIGHLIGHTS = { fine = "CyclensFine", near = "CyclensNear", warned = "CyclensWarned", stale = "CyclensStale" }

---@param lens { data: string, level: string? }
---@return string?
local function highlight_of(lens)
  return lens.data == "warned" and lens.level == "tangled" and "CyclensTangled" or HIGHLIGHTS[lens.data]
end

local enabled = true

---The attached buffers, and whether a refresh of each is on its way.
---@type table<integer, boolean>
local waiting = {}

---A line above the first shows only if the window is scrolled up to it.
---@param buffer integer
local function reveal_top(buffer)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_call(window, function()
      if vim.fn.line("w0") == 1 then
        vim.fn.winrestview({ topfill = 1 })
      end
    end)
  end
end

---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw(buffer, lenses)
  ---@type table<integer, [string, string?][]>
  local rows = {}
  for _, lens in ipairs(lenses) do
    local row = lens.range.start.line
    local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1]
    if line then
      local gap = rows[row] and "  |  " or line:match("^%s*")
      rows[row] = vim.list_extend(rows[row] or {}, { { gap }, { lens.command.title, highlight_of(lens) } })
    end
  end
  vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  for row, chunks in pairs(rows) do
    vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, row, 0, {
      virt_lines = { chunks },
      virt_lines_above = true,
      -- Hidden when its line is deleted, so that it does not land on the next function.
      end_col = #vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1],
      invalidate = true,
    })
  end
  if rows[0] then
    reveal_top(buffer)
  end
end

---@param buffer integer
local function refresh(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  local sent = enabled
    and client.request(buffer, "textDocument/codeLens", {}, function(lenses)
      draw(buffer, enabled and lenses or {})
    end)
  if not sent then
    draw(buffer, {})
  end
  marks.refresh(buffer)
end

---@param buffer integer
local function refresh_soon(buffer)
  if waiting[buffer] == false then
    waiting[buffer] = true
    vim.defer_fn(function()
      waiting[buffer] = waiting[buffer] and false
      refresh(buffer)
    end, DEBOUNCE_MS)
  end
end

---@param buffer integer
function M.attach(buffer)
  if waiting[buffer] == nil then
    waiting[buffer] = false
    local function on_change()
      refresh_soon(buffer)
    end
    vim.api.nvim_buf_attach(buffer, false, {
      on_lines = on_change,
      on_changedtick = on_change,
      on_reload = on_change,
      on_detach = function()
        waiting[buffer] = nil
      end,
    })
    local group = vim.api.nvim_create_augroup("cyclens.lenses." .. buffer, {})
    local events = { "LspDetach", "BufWritePost" }
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = on_change })
  end
  refresh_soon(buffer)
end

function M.refresh_all()
  for buffer in pairs(waiting) do
    refresh(buffer)
  end
end

function M.toggle()
  enabled = not enabled
  M.refresh_all()
end

function M.toggle_marks()
  marks.enabled = not marks.enabled
  M.refresh_all()
end

return M
