mod basis;
mod cfg;
mod fault;
mod flow;
mod java;
mod limits;
mod paths;
#[cfg(test)]
mod testing;
mod text;
