//! Lays out an attribute. rustfmt rewrites one whose values are all literals and leaves any other
//! alone, so the first kind follows its rules.

use super::layout::{INDENT, WIDTH};
use super::{Argument, Value};

/// rustfmt's `attr_fn_like_width`.
const ARGUMENTS_WIDTH: usize = 70;

/// Text that can be broken after its opening bracket.
struct Tree {
    open: String,
    children: Vec<Tree>,
    close: &'static str,
}

/// The attribute's lines, unless it is empty.
pub fn print(attribute: &Argument, indent: usize) -> Option<String> {
    let layout = Layout { is_rustfmts: has_only_literals(attribute) };
    let tree = argument(attribute)?;
    Some(format!("{:indent$}#[{}]\n", "", layout.lines(&tree, indent, "#[]".len())))
}

fn has_only_literals(argument: &Argument) -> bool {
    match argument {
        Argument::Word(_) | Argument::Pair(_, Value::Text(_)) => true,
        Argument::Pair(_, Value::Code(code)) => {
            matches!(&**code, "true" | "false") || code.starts_with(|c: char| c.is_ascii_digit())
        }
        Argument::Pair(..) => false,
        Argument::Group(_, arguments) => arguments.iter().all(has_only_literals),
    }
}

fn argument(given: &Argument) -> Option<Tree> {
    match given {
        Argument::Word(word) => Some(leaf(word.clone())),
        Argument::Pair(name, given) => Some(named(name, value(given))),
        Argument::Group(name, arguments) => {
            let children: Vec<_> = arguments.iter().filter_map(argument).collect();
            (!children.is_empty()).then(|| Tree { open: format!("{name}("), children, close: ")" })
        }
    }
}

fn value(given: &Value) -> Tree {
    let bracketed = |open: &str, children, close| Tree { open: open.to_owned(), children, close };
    match given {
        Value::Text(text) => string(text),
        Value::Code(code) => leaf(code.clone()),
        Value::List(items) => bracketed("[", items.iter().map(value).collect(), "]"),
        Value::Tuple(items) => {
            bracketed("(", items.iter().map(value).collect(), if items.len() == 1 { ",)" } else { ")" })
        }
        Value::Python { code, imports } => {
            let list = bracketed("[", imports.iter().map(|import| string(import)).collect(), "]");
            let imports = (!imports.is_empty()).then(|| named("imports", list));
            bracketed("python(", [string(code)].into_iter().chain(imports).collect(), ")")
        }
    }
}

fn leaf(open: String) -> Tree {
    Tree { open, children: Vec::new(), close: "" }
}

fn named(name: &str, tree: Tree) -> Tree {
    Tree { open: format!("{name} = {}", tree.open), ..tree }
}

/// A raw string where that saves escapes.
fn string(text: &str) -> Tree {
    let escaped = format!("{text:?}");
    let is_printable = escaped.len() == text.len() + text.matches(['"', '\\']).count() + 2;
    leaf(match (text.contains('"'), text.contains('\\')) {
        (true, _) if is_printable && !text.contains("\"#") => format!("r#\"{text}\"#"),
        (false, true) if is_printable => format!("r\"{text}\""),
        _ => escaped,
    })
}

impl Tree {
    fn inside(&self) -> String {
        self.children.iter().map(Self::flat).collect::<Vec<_>>().join(", ")
    }

    fn flat(&self) -> String {
        format!("{}{}{}", self.open, self.inside(), self.close)
    }
}

struct Layout {
    is_rustfmts: bool,
}

impl Layout {
    /// `around` counts the other characters on the line, besides the indent.
    fn lines(&self, tree: &Tree, indent: usize, around: usize) -> String {
        let flat = tree.flat();
        if tree.children.is_empty() || self.fits(tree, indent + around) {
            return flat;
        }
        if let [only] = &tree.children[..]
            && only.open.ends_with('(')
            && tree.close == ")"
        {
            let around = around + tree.open.len() + tree.close.len();
            return format!("{}{})", tree.open, self.lines(only, indent, around));
        }
        let inner = indent + INDENT;
        let children =
            tree.children.iter().map(|child| format!("{:inner$}{}", "", self.lines(child, inner, 1)));
        let body = children.collect::<Vec<_>>().join(",\n");
        let comma = if self.is_rustfmts { "" } else { "," };
        format!("{}\n{body}{comma}\n{:indent$}{}", tree.open, "", tree.close.trim_start_matches(','))
    }

    fn fits(&self, tree: &Tree, used: usize) -> bool {
        let width = |text: String| text.chars().count();
        if !self.is_rustfmts {
            return used + width(tree.flat()) <= WIDTH;
        }
        let is_short = match &tree.children[..] {
            [only] => {
                only.children.is_empty() || (self.fits(only, 0) && width(only.flat()) <= ARGUMENTS_WIDTH)
            }
            _ => width(tree.inside()) <= ARGUMENTS_WIDTH,
        };
        is_short && used + width(tree.flat()) <= WIDTH
    }
}
