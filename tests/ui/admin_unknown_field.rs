use modelmap::DjangoModel;

#[derive(DjangoModel)]
#[django(admin(list_display = ["title", "veiws"]))]
struct Post {
    title: String,
    views: i32,
}

fn main() {}
