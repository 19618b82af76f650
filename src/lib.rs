mod basis;
mod cfg;
mod fault;
mod flow;
mod limits;
mod paths;
#[cfg(test)]
mod testing;
mod text;
