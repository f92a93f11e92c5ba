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

pub fn grow(shape: Shape) -> Result(Tree(Shape), Nil) {
  case shape {
    Dot -> Error(Nil)
    _ -> Ok(Node(Leaf, shape, Leaf))
  }
}
