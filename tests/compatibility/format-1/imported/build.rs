fn main() { modelmap::build() }
