fn main() -> std::process::ExitCode {
    mutilde::main()
}
