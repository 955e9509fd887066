pub(crate) fn coordinates(_: &crate::Plot, _: &crate::analysis::Feature) -> radicand_model::Expr {
    radicand_model::Expr::hole()
}
