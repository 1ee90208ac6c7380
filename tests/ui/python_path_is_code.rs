use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(mixins = ["os.system('ls')"])]
struct Post {
    title: String,
}

fn main() {}
