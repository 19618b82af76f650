-- :Cyclens and its subcommands.

local client = require("cyclens.client")
local cycles = require("cyclens.cycles")
local lenses = require("cyclens.lenses")
local project = require("cyclens.project")

local M = {}

local warn = client.warn

---@param method string
---@param params table
---@param on_result fun(result: any, from: vim.lsp.Client, buffer: integer)
local function ask(method, params, on_result)
  local buffer = vim.api.nvim_get_current_buf()
  local sent = client.request(buffer, method, params, function(result, from)
    on_result(result, from, buffer)
  end)
  if not sent then
    warn("the server is not attached to this buffer; see :checkhealth cyclens")
  end
end

---@param format string
---@param on_graph fun(graph: cyclens.Graph, from: vim.lsp.Client, buffer: integer)
local function graph_at_cursor(format, on_graph)
  local attached = client.of(vim.api.nvim_get_current_buf())
  local position = vim.lsp.util.make_position_params(0, attached and attached.offset_encoding or "utf-16").position
  ask("cyclens/graph", { position = position, format = format }, function(graph, from, buffer)
    if not graph then
      warn("the cursor is not in a function")
    elseif graph.stale then
      warn(graph.name .. " does not parse at the moment")
    else
      on_graph(graph, from, buffer)
    end
  end)
end

---@param step 1|-1
---@return fun()
local function stepper(step)
  return function()
    graph_at_cursor("json", function(graph, from, buffer)
      cycles.step(buffer, graph, step, from)
    end)
  end
end

local function list_file()
  ask("cyclens/functions", {}, function(functions, from, buffer)
    local items = vim.tbl_map(function(item)
      return {
        bufnr = buffer,
        lnum = item.range.start.line + 1,
        col = client.column(buffer, item.range.start, from) + 1,
        text = item.name .. "  " .. item.title,
        type = item.verdict == "warned" and "W" or nil,
      }
    end, functions or {})
    vim.fn.setqflist({}, " ", { title = "cyclens: worst first", items = items })
    vim.cmd.copen()
  end)
end

---@type table<string, fun()>
local SCOPES = { file = list_file, project = project.list }

local function open_graph()
  graph_at_cursor("svg", function(graph)
    local path = vim.fn.tempname() .. ".svg"
    vim.fn.writefile(vim.split(graph.content, "\n"), path)
    local _, failure = vim.ui.open(path)
    vim.notify(failure and ("cyclens: found no viewer for %s"):format(path) or ("cyclens: opened %s"):format(path))
  end)
end

---@param choices table<string, any>
---@param prefix string
---@return string[]
local function matching(choices, prefix)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, prefix)
  end, vim.tbl_keys(choices))
  table.sort(names)
  return names
end

---Calls the one choice that `word` starts.
---@param choices table<string, fun(argument: string?)>
---@param word string
---@param argument string?
local function choose(choices, word, argument)
  local names = matching(choices, word)
  if #names == 1 then
    choices[names[1]](argument)
  else
    warn(("unknown subcommand %s; there are %s"):format(word, table.concat(matching(choices, ""), ", ")))
  end
end

---@type table<string, fun(argument: string?)>
local SUBCOMMANDS = {
  toggle = lenses.toggle,
  marks = lenses.toggle_marks,
  list = function(scope)
    choose(SCOPES, scope or "file")
  end,
  stop = project.cancel,
  next = stepper(1),
  previous = stepper(-1),
  clear = cycles.clear,
  graph = open_graph,
}

---@param prefix string
---@param line string
---@return string[]
local function complete(prefix, line)
  return matching(line:match("%sl%a*%s") and SCOPES or SUBCOMMANDS, prefix)
end

function M.define()
  vim.api.nvim_create_user_command("Cyclens", function(call)
    choose(SUBCOMMANDS, call.fargs[1] or "toggle", call.fargs[2])
  end, { nargs = "*", complete = complete, desc = "Cross cyclomatic complexity" })
end

return M
