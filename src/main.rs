fn main() -> std::process::ExitCode {
    cyclens::main()
}
