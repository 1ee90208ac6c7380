//! Lays out a file as rustfmt does with its default settings.

use std::collections::{BTreeMap, BTreeSet};

use super::{Argument, Item, Member, Module, attribute};

pub const WIDTH: usize = 100;
pub const INDENT: usize = 4;

/// The text of the file. Its doc is a plain comment, so that the file also suits `include!`.
pub fn print(file: &Module) -> String {
    let comment = comment("//", &file.doc, 0);
    let body = blocks(file, 0);
    if body.is_empty() { comment } else { format!("{comment}\n{body}") }
}

fn blocks(module: &Module, indent: usize) -> String {
    let (local, foreign) = module.uses.iter().partition(|path| path.starts_with("super::"));
    let mut blocks = vec![uses(foreign, indent), uses(local, indent)];
    blocks.extend(module.items.iter().map(|it| item(it, indent)));
    blocks.extend(module.functions.iter().cloned());
    blocks.extend(module.modules.iter().map(|inner| {
        let head = format!("pub mod {}", inner.name);
        comment("///", &inner.doc, indent) + &braced(&head, &self::blocks(inner, indent + INDENT), indent)
    }));
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

fn braced(head: &str, body: &str, indent: usize) -> String {
    let pad = " ".repeat(indent);
    let gap = if indent + head.len() + " {".len() > WIDTH { format!("\n{pad}") } else { " ".to_owned() };
    if body.is_empty() {
        format!("{pad}{head}{gap}{{}}\n")
    } else {
        format!("{pad}{head}{gap}{{\n{body}{pad}}}\n")
    }
}

fn uses(paths: Vec<&String>, indent: usize) -> String {
    let mut modules = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, name) in paths.into_iter().filter_map(|path| path.rsplit_once("::")) {
        modules.entry(module).or_default().insert(name);
    }
    let lines = modules.into_iter().map(|(module, names)| match &Vec::from_iter(names)[..] {
        [name] => format!("{:indent$}use {module}::{name};\n", ""),
        names => format!("{:indent$}use {module}::{{{}}};\n", "", names.join(", ")),
    });
    lines.collect()
}

fn comment(marker: &str, text: &str, indent: usize) -> String {
    text.lines().map(|line| format!("{:indent$}{marker} {line}", "").trim_end().to_owned() + "\n").collect()
}

fn attributes(list: &[Argument], indent: usize) -> String {
    list.iter().filter_map(|it| attribute::print(it, indent)).collect()
}

fn item(item: &Item, indent: usize) -> String {
    let mut text = comment("///", &item.doc, indent);
    if !item.derives.is_empty() {
        text += &derives(&item.derives.join(", "), indent);
    }
    let head = format!("pub {} {}", if item.is_enum { "enum" } else { "struct" }, item.name);
    let members: String = item.members.iter().map(|it| member(it, item.is_enum, indent + INDENT)).collect();
    text += &attributes(&item.attributes, indent);
    text += &match &item.wraps {
        Some(inner) => format!("{:indent$}{head}(pub {inner});\n", ""),
        None => braced(&head, &members, indent),
    };
    let impls = item.impls.lines().map(|line| format!("{:indent$}{line}", "").trim_end().to_owned() + "\n");
    text + &impls.collect::<String>()
}

fn derives(list: &str, indent: usize) -> String {
    let pad = " ".repeat(indent);
    // rustfmt counts the brackets twice.
    if indent + "#[derive()]".len() + "[()]".len() + list.len() <= WIDTH {
        format!("{pad}#[derive({list})]\n")
    } else {
        let fits = indent + INDENT + list.len() + ",".len() <= WIDTH;
        let list = if fits { list.to_owned() } else { list.replace(", ", &format!(",\n{pad}    ")) };
        format!("{pad}#[derive(\n{pad}    {list},\n{pad})]\n")
    }
}

fn member(member: &Member, is_variant: bool, indent: usize) -> String {
    let (name, pad) = (&member.name, " ".repeat(indent));
    let line = match (&member.ty, member.discriminant) {
        (Some(ty), _) if is_variant && indent + "(),".len() + name.len() + ty.len() > WIDTH => {
            format!("{name}(\n{pad}    {ty},\n{pad})")
        }
        (Some(ty), _) if is_variant => format!("{name}({ty})"),
        (Some(ty), _) if indent + INDENT + ty.len() >= WIDTH => {
            format!("pub {name}: {}", opened(ty, indent))
        }
        (Some(ty), _) if indent + "pub : ,".len() + name.len() + ty.len() > WIDTH => {
            format!("pub {name}:\n{pad}    {ty}")
        }
        (Some(ty), _) => format!("pub {name}: {ty}"),
        (None, Some(number)) => format!("{name} = {number}"),
        (None, None) => name.clone(),
    };
    comment("//", &member.comment, indent)
        + &comment("///", &member.doc, indent)
        + &attributes(&member.attributes, indent)
        + &format!("{pad}{line},\n")
}

/// A type that is too long for any line, with one argument to a line.
fn opened(ty: &str, indent: usize) -> String {
    let Some(open) = ty.find(['<', '(']) else {
        return ty.to_owned();
    };
    let (inner, close) = (indent + INDENT, ty.len() - 1);
    let mut depth = 0;
    let arguments = ty[open + 1..close].split(|c| {
        depth += i32::from("<(".contains(c)) - i32::from(">)".contains(c));
        c == ',' && depth == 0
    });
    let lines = arguments.map(str::trim).filter(|argument| !argument.is_empty()).map(|argument| {
        let text = if inner + argument.len() < WIDTH { argument.to_owned() } else { opened(argument, inner) };
        format!("{:inner$}{text},\n", "")
    });
    format!("{}\n{}{:indent$}{}", &ty[..=open], lines.collect::<String>(), "", &ty[close..])
}
