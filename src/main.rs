fn main() -> std::process::ExitCode {
    bezout::main()
}
