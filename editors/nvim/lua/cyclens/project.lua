-- The project's worst functions in a quickfix list, which follows edits and saves while it exists.
local client = require("cyclens.client")

local M = {}

local TOKEN = "cyclens.project"
local LIMIT = 500

---@class cyclens.Worst
---@field functions { uri: string, range: lsp.Range, name: string, title: string, level: string, load: integer }[]
---@field total integer
---@field files integer
---@field notes string[]

---The request that is under way.
---@type { server: vim.lsp.Client, id: integer? }?
local running = nil

---@param message string
local function say(message)
  vim.api.nvim_echo({ { vim.fn.strcharpart("cyclens: " .. message, 0, vim.v.echospace) } }, false, {})
end

function M.cancel()
  if running and running.id then
    running.server:cancel_request(running.id)
  end
  running = nil
end

---@param worst cyclens.Worst
---@return vim.fn.setqflist.what
local function as_list(worst)
  local items = vim.tbl_map(function(item)
    return {
      filename = vim.uri_to_fname(item.uri),
      lnum = item.range.start.line + 1,
      col = item.range.start.character + 1,
      text = ("%s  %s · load %d"):format(item.name, item.title, item.load),
      type = item.level == "tangled" and "E" or "W",
    }
  end, worst.functions)
  local title = ("cyclens: the worst %d of %d warned in %d files"):format(#items, worst.total, worst.files)
  return { title = title, items = items }
end

---@param server vim.lsp.Client
---@param params table
---@param on_result fun(worst: cyclens.Worst)
local function ask(server, params, on_result)
  M.cancel()
  params.limit, params.folders = LIMIT, { vim.uri_from_fname(server.root_dir or vim.fn.getcwd()) }
  local own = { server = server }
  running = own
  own.id = select(2, server:request("cyclens/workspace", params, function(failure, worst)
    if running == own then
      running = nil
      return failure and client.warn(failure.message) or worst and on_result(worst)
    end
  end))
end

---@param server vim.lsp.Client
---@param id integer The quickfix list's.
local function follow(server, id)
  local group = vim.api.nvim_create_augroup(TOKEN, {})
  vim.api.nvim_create_autocmd({ "BufWritePost", "TextChanged", "InsertLeave" }, {
    group = group,
    callback = function(event)
      local is_saved = event.event == "BufWritePost"
      if vim.fn.getqflist({ id = id }).id == 0 or server:is_stopped() then
        vim.api.nvim_del_augroup_by_id(group)
      elseif is_saved or not running and client.of(event.buf) then
        ask(server, { reuse = not is_saved }, function(worst)
          local index = vim.fn.getqflist({ id = id, idx = 0 }).idx
          vim.fn.setqflist({}, "r", vim.tbl_extend("force", as_list(worst), { id = id, idx = index }))
        end)
      end
    end,
  })
end

---The server of this buffer or of the working folder, which is started if need be.
---@return vim.lsp.Client?
local function find_server()
  local config = vim.lsp.config[client.NAME]
  local root = vim.fs.root(vim.fn.getcwd(), config.root_markers) or vim.fn.getcwd()
  local attached = client.of(vim.api.nvim_get_current_buf())
  local id = attached and attached.id
    or vim.lsp.start(vim.tbl_extend("force", config, { root_dir = root }), { attach = false })
  local server = id and vim.lsp.get_client_by_id(id)
  return server and vim.wait(5000, function()
    return server.initialized == true
  end) and server or nil
end

function M.list()
  local server = find_server()
  if not server then
    return client.warn("the server does not start; see :checkhealth cyclens")
  end
  vim.api.nvim_create_autocmd("LspProgress", {
    group = vim.api.nvim_create_augroup(TOKEN, {}),
    pattern = "report",
    callback = function(event)
      if running and event.data.params.token == TOKEN then
        say(event.data.params.value.message .. " (:Cyclens stop ends it)")
      end
    end,
  })
  ask(server, { workDoneToken = TOKEN }, function(worst)
    local list = as_list(worst)
    vim.fn.setqflist({}, " ", list)
    vim.cmd.cwindow()
    say(#worst.notes > 0 and table.concat(worst.notes, "; ") or list.title:sub(#"cyclens: " + 1))
    follow(server, vim.fn.getqflist({ id = 0 }).id)
  end)
end

return M
