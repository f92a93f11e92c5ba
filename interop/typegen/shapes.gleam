import gleam/dict.{type Dict}
import gleam/option.{type Option}

/// Something to draw.
pub type Shape {
  Circle(radius: Float)
  Label(text: String, size: Int)
  Dot
}

pub type Tree(item) {
  Leaf
  Node(Tree(item), item, Tree(item))
}

pub type Sheet {
  Sheet(scale: Option(Float), shapes: Dict(Int, Shape))
}

pub fn grow(shape: Shape) -> Result(Tree(Shape), Nil) {
  case shape {
    Dot -> Error(Nil)
    _ -> Ok(Node(Leaf, shape, Leaf))
  }
}
