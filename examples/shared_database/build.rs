fn main() {
    modelmap::build();
}
