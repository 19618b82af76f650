-- Requests to the server, whose answers are dropped once the buffer has changed.

local M = {}

M.NAME = "cyclens"
M.INSTALL_ADVICE = "Install the server with `pip install .` in a clone of cyclens, "
  .. "or give its path: setup({ cmd = … })."

---@param message string
function M.warn(message)
  vim.notify("cyclens: " .. message, vim.log.levels.WARN)
end

---@param buffer integer
---@return vim.lsp.Client?
function M.of(buffer)
  return vim.lsp.get_clients({ name = M.NAME, bufnr = buffer })[1]
end

---@param buffer integer
---@param method string
---@param params table Without the document, which is added.
---@param on_result fun(result: any, client: vim.lsp.Client)
---@return boolean sent
function M.request(buffer, method, params, on_result)
  local client = M.of(buffer)
  if not client then
    return false
  end
  local tick = vim.api.nvim_buf_get_changedtick(buffer)
  params.textDocument = vim.lsp.util.make_text_document_params(buffer)
  return client:request(method, params, function(failure, result)
    if not failure and vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_changedtick(buffer) == tick then
      on_result(result, client)
    end
  end, buffer)
end

---The zero-based byte column of a position.
---@param buffer integer
---@param position lsp.Position
---@param client vim.lsp.Client
---@return integer
function M.column(buffer, position, client)
  local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ""
  return vim.str_byteindex(line, client.offset_encoding, position.character, false)
end

---Selects in the current window. All four count from zero, and the last column is exclusive.
---@param row integer
---@param column integer
---@param end_row integer
---@param end_column integer
function M.select(row, column, end_row, end_column)
  vim.cmd("normal! \27")
  vim.api.nvim_win_set_cursor(0, { row + 1, column })
  vim.cmd("normal! v")
  vim.api.nvim_win_set_cursor(0, { end_row + 1, end_column - (vim.o.selection == "exclusive" and 0 or 1) })
end

return M
