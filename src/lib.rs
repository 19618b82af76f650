mod basis;
mod fault;
mod limits;
mod paths;
#[cfg(test)]
mod testing;
mod text;
