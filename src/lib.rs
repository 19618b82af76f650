mod analysis;
mod baseline;
mod basis;
mod cfg;
mod fault;
mod flow;
mod git;
mod hints;
mod java;
mod limits;
mod paths;
mod render;
mod settings;
#[cfg(test)]
mod testing;
mod text;
