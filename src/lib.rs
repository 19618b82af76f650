mod fault;
mod limits;
mod paths;
mod text;
