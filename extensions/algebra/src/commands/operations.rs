//! The commands that apply an operation, such as `eigenvalues`. Each poses the call that a formula
//! could hold too, and has that evaluated.

use radicand_icons::editor::{self, Change, Command, Request, Suggestion};
use radicand_model::{Class, Expr, Kind, Length, Meaning, Registry, Sort, Span, Unit, group};

use super::arguments::{FILLERS, words};
use super::values::{with_arrays, with_values};
use super::{Answer, algebra, notes, offer, read, replacing, sentence};
use crate::base::grid::Grid;
use crate::base::term::{Op, Term, is_field_operator, is_operation};
use crate::rules::field::{letters_of, usual_coordinates};
use crate::{Algebra, Error, Outcome, Step, Task};

const MATRICES: &str = "Rewrite/Linear Algebra#calculus";
const FIELDS: &str = "Rewrite/More Calculus#calculus";
const DATA: &str = "Rewrite/Statistics#calculus";

/// What an operation is applied to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Matrix,
    /// A matrix, or a system of linear equations.
    System,
    Square,
    Vector,
    /// Several vectors, or the columns of a matrix.
    Vectors,
    /// A function of one letter, and of several.
    Curve,
    Scalar,
    Field,
    /// A function of this letter.
    Signal(char),
    Data,
}

pub(super) struct Operation {
    command: &'static str,
    title: &'static str,
    /// The name of its call.
    function: &'static str,
    subject: Subject,
    /// What stands between the selection and the result in a derivation.
    relation: char,
    menu: &'static str,
}

const fn row(
    [command, title, function]: [&'static str; 3],
    subject: Subject,
    relation: char,
    menu: &'static str,
) -> Operation {
    Operation { command, title, function, subject, relation, menu }
}

#[rustfmt::skip]
static OPERATIONS: &[Operation] = &[
    row(["row-reduce", "Row-Reduce", "rref"], Subject::System, '∼', MATRICES),
    row(["echelon-form", "Echelon Form", "echelon"], Subject::System, '∼', MATRICES),
    row(["determinant", "Determinant", "det"], Subject::Square, '↦', MATRICES),
    row(["invert", "Inverse", "inv"], Subject::Square, '↦', MATRICES),
    row(["eigenvalues", "Eigenvalues", "eig"], Subject::Square, '↦', MATRICES),
    row(["eigenvectors", "Eigenvectors", "eigenvectors"], Subject::Square, '↦', MATRICES),
    row(["diagonalize", "Diagonalize", "diagonalize"], Subject::Square, '=', MATRICES),
    row(["characteristic-polynomial", "Characteristic Polynomial", "charpoly"], Subject::Square, '↦', MATRICES),
    row(["null-space", "Null Space", "Nul"], Subject::Matrix, '↦', MATRICES),
    row(["column-space", "Column Space", "Col"], Subject::Matrix, '↦', MATRICES),
    row(["rank", "Rank", "rank"], Subject::Matrix, '↦', MATRICES),
    row(["trace", "Trace", "tr"], Subject::Square, '↦', MATRICES),
    row(["transpose", "Transpose", "transpose"], Subject::Matrix, '↦', MATRICES),
    row(["adjoint", "Conjugate Transpose", "adjoint"], Subject::Matrix, '↦', MATRICES),
    row(["gram-schmidt", "Gram–Schmidt", "orthogonalize"], Subject::Vectors, '↦', MATRICES),
    row(["orthonormalize", "Orthonormalize", "orthonormalize"], Subject::Vectors, '↦', MATRICES),
    row(["lu", "LU Factorization", "LU"], Subject::Matrix, '=', MATRICES),
    row(["qr", "QR Factorization", "QR"], Subject::Matrix, '=', MATRICES),
    row(["matrix-exponential", "Matrix Exponential", "exp"], Subject::Square, '↦', MATRICES),
    row(["norm", "Length", "norm"], Subject::Vector, '↦', MATRICES),
    row(["gradient", "Gradient", "grad"], Subject::Scalar, '↦', FIELDS),
    row(["divergence", "Divergence", "div"], Subject::Field, '↦', FIELDS),
    row(["curl", "Curl", "curl"], Subject::Field, '↦', FIELDS),
    row(["laplacian", "Laplacian", "laplacian"], Subject::Scalar, '↦', FIELDS),
    row(["jacobian", "Jacobian", "jacobian"], Subject::Field, '↦', FIELDS),
    row(["hessian", "Hessian", "hessian"], Subject::Scalar, '↦', FIELDS),
    row(["taylor", "Taylor Polynomial", "taylor"], Subject::Curve, '≈', FIELDS),
    row(["laplace", "Laplace Transform", "laplace"], Subject::Signal('t'), '↦', FIELDS),
    row(["inverse-laplace", "Inverse Laplace Transform", "laplace"], Subject::Signal('s'), '↦', FIELDS),
    row(["mean", "Mean", "mean"], Subject::Data, '↦', DATA),
    row(["median", "Median", "median"], Subject::Data, '↦', DATA),
    row(["variance", "Sample Variance", "Var"], Subject::Data, '↦', DATA),
    row(["standard-deviation", "Sample Standard Deviation", "SD"], Subject::Data, '↦', DATA),
];

pub(super) fn register(registry: &mut Registry) {
    for operation in OPERATIONS {
        let command = Command::rewrite(operation.title, |request| operation.run(request));
        registry.add(operation.command, command.menu(operation.menu));
    }
    let by_hand = Command::rewrite("Row Operation…", super::rows::by_hand).menu(MATRICES);
    registry.add("row-operation", by_hand.prompt("Row operation, as in R2-3R1, R2/4 or swap 1 2"));
}

pub(super) fn named(command: &str) -> Option<&'static Operation> {
    OPERATIONS.iter().find(|operation| operation.command == command)
}

/// The name and the value in a selection such as `A := …` or `f(x) = …`.
fn as_named(expr: &Expr) -> Option<(Expr, Expr)> {
    let Meaning::Relation(name, links) = expr.meaning() else { return None };
    let is_name = matches!(name.meaning(), Meaning::Variable(_) | Meaning::Apply(..));
    (is_name && links.iter().all(|link| matches!(link.0, '=' | '≔')))
        .then(|| Some((name, links.last()?.1.clone())))?
}

/// The selection, or the value that it names, as it is to be worked on.
fn subject_of(request: &Request, algebra: &Algebra) -> Result<Expr, String> {
    let selected = as_named(&request.expr).map_or(request.expr.clone(), |named| named.1);
    let is_function = |name: &Expr| matches!(algebra.names.get(name).sort, Sort::Function(_));
    let definition =
        selected.to_name().filter(is_function).and_then(|name| algebra.names.get(&name).definition);
    let selected = match definition.and_then(|definition| definition.parameters) {
        Some(parameters) => Meaning::Apply(selected, parameters).into(),
        None => selected,
    };
    with_arrays(&selected, request, algebra)
}

/// The rows under Ctrl+. for the operations that fit the selection.
pub(super) fn suggestions(request: &Request, algebra: &Algebra) -> Vec<Suggestion> {
    let fitting = subject_of(request, algebra).ok().and_then(|subject| {
        let fitting = algebra.working(|work| {
            let term = work.read(&subject)?;
            let term = crate::base::aside::with_calculus_done(&term, work)
                .filter(|_| !term.any(&Term::has_own_variable))?;
            Some(
                OPERATIONS
                    .iter()
                    .filter(|operation| operation.subject.fits(&term))
                    .collect::<Vec<_>>(),
            )
        });
        fitting.ok()
    });
    let fitting = fitting.unwrap_or_default();
    let row = |operation: &&Operation| {
        let outcome = operation.outcome(request, "", algebra, false).ok()?;
        Some(Suggestion::new(operation.title, operation.presented(&outcome, request)))
    };
    let mut rows: Vec<_> = fitting.iter().filter_map(row).collect();
    if fitting.iter().any(|operation| operation.subject == Subject::Matrix) {
        rows.insert(
            rows.len().min(1),
            Suggestion::command("Row-Reduce Step by Step", "show-steps row-reduce"),
        );
        rows.insert(rows.len().min(2), Suggestion::command("Row Operation…", "row-operation"));
    }
    rows
}

impl Subject {
    /// Whether an operation on this is worth offering for `term`.
    fn fits(self, term: &Term) -> bool {
        let matrix = Grid::of_matrix(term).filter(|grid| grid.width() > 1 && grid.height() > 1);
        let is_formula = term.is_scalar()
            && !matches!(term.op(), Op::Relation(_) | Op::Logic(_) | Op::List | Op::Variable(_));
        let is_beyond_polynomials = |part: &Term| match part.op() {
            Op::Call(_) | Op::Root(_) => !part.is_constant(),
            Op::Power | Op::Quotient => !part.arg(1).is_constant(),
            _ => false,
        };
        let letters = letters_of(term);
        match self {
            Subject::Matrix => matrix.is_some(),
            Subject::System => {
                matrix.is_some()
                    || *term.op() == Op::List
                        && term.args().iter().all(|it| it.as_relation().is_some())
            }
            Subject::Square => matrix.is_some_and(|grid| grid.width() == grid.height()),
            Subject::Vector => Grid::of_vector(term).is_some(),
            Subject::Vectors => {
                matrix.is_some()
                    || term.args().len() > 1 && term.args().iter().all(|it| Grid::of(it).is_some())
            }
            Subject::Curve => is_formula && letters.len() == 1 && term.any(&is_beyond_polynomials),
            Subject::Scalar => {
                is_formula
                    && ['x', 'y'].iter().all(|letter| letters.contains(&Term::letter(*letter)))
            }
            Subject::Field => Grid::of_vector(term).is_some() && !letters.is_empty(),
            Subject::Signal(letter) => is_formula && letters.contains(&Term::letter(letter)),
            Subject::Data => {
                term.is_constant()
                    && term.args().len() > 2
                    && matches!(term.op(), Op::List | Op::Enclosed(..))
            }
        }
    }

    fn wanted(self) -> &'static str {
        match self {
            Subject::Matrix | Subject::Square => "a matrix that is written out or defined",
            Subject::System => "a matrix or a system of linear equations",
            Subject::Vector => "a vector that is written out or defined",
            Subject::Vectors => "a list of vectors, or a matrix with them as its columns",
            Subject::Field => "a vector of formulas",
            Subject::Data => "a list of numbers",
            Subject::Curve | Subject::Scalar | Subject::Signal(_) => "a formula in known functions",
        }
    }
}

impl Operation {
    /// The call of the operation on `subject`, in the notation of a textbook.
    fn posed(
        &self,
        subject: &Expr,
        argument: &str,
        request: &Request,
        algebra: &Algebra,
    ) -> Result<Expr, String> {
        let given = words(argument)
            .filter(|word| !FILLERS.contains(word) && !matches!(*word, "at" | "degree"));
        let given = given.map(|word| read(word, request)).collect::<Result<Vec<_>, _>>()?;
        let takes_arguments = self.function == "taylor" || is_field_operator(self.function);
        if !given.is_empty() && !takes_arguments {
            return Err(format!("{} takes no argument.", self.title));
        }
        let posed = algebra.working(|work| {
            let mut subject = work.read(subject)?;
            if self.subject == Subject::System && *subject.op() == Op::List {
                // The rows of a system end with commas of their own.
                subject = subject.map_args(|row| Term::new(row.op().clone(), row.args().to_vec()));
            }
            let mut given = given.iter().map(|it| work.read(it)).collect::<Option<Vec<_>>>()?;
            let call = match self.subject {
                Subject::Signal(own) => {
                    let [own, other] = [own, if own == 't' { 's' } else { 't' }].map(Term::letter);
                    Term::new(
                        Op::Transform { inverse: own == Term::letter('s') },
                        vec![subject, own, other],
                    )
                }
                _ if self.function == "exp" => subject.exp(),
                Subject::Curve => {
                    if given.first().is_none_or(|first| !first.is_variable()) {
                        given.insert(
                            0,
                            crate::tasks::solving::by_likelihood(subject.variables())
                                .into_iter()
                                .next()?,
                        );
                    }
                    Term::function(self.function, [vec![subject], given].concat())
                }
                _ if takes_arguments
                    && given.is_empty()
                    && usual_coordinates(&subject, None).is_none() =>
                {
                    Term::function(
                        self.function,
                        [vec![subject.clone()], letters_of(&subject)].concat(),
                    )
                }
                _ => Term::function(
                    self.function,
                    [subject.args_of(Op::List).map_or(vec![subject.clone()], <[_]>::to_vec), given]
                        .concat(),
                ),
            };
            Some(work.write(&call))
        });
        posed.map_err(|_| format!("Select {}.", self.subject.wanted()))
    }

    /// The finished computation, with its steps if they are to be recorded.
    fn outcome(
        &self,
        request: &Request,
        argument: &str,
        algebra: &Algebra,
        records: bool,
    ) -> Result<Outcome, Error> {
        let refused = |why: String| Error::Undefined(why.trim_end_matches('.').into());
        let mut posed = self
            .posed(&subject_of(request, algebra).map_err(refused)?, argument, request, algebra)
            .map_err(refused)?;
        if !matches!(
            self.subject,
            Subject::Curve | Subject::Scalar | Subject::Field | Subject::System
        ) {
            posed = with_values(&posed, request, algebra).map_err(refused)?;
        }
        let outcome = if records {
            algebra.steps(Task::Evaluate, &posed)
        } else {
            algebra.run(Task::Evaluate, &posed)
        }?;
        let is_undone = |part: &Term| {
            is_operation(part)
                && !matches!(part.op(), Op::Call(name) if name == "Span")
                && !matches!(part.op(), Op::Power)
                || matches!(part.op(), Op::Transform { .. })
                    && matches!(self.subject, Subject::Signal('s'))
        };
        let is_named = self.function == "transpose" || self.function == "adjoint";
        match algebra.working(|work| Some(work.read(&outcome.result)?.any(&is_undone))) {
            Ok(true) if !is_named => Err(Error::Unsupported(format!(
                "no method is known for this; select {}",
                self.subject.wanted()
            ))),
            _ => Ok(outcome),
        }
    }

    /// The steps. Those of row reduction are the matrices alone, each equivalent to the one before.
    pub(super) fn steps(&self, request: &Request, argument: &str) -> Result<Outcome, String> {
        let mut outcome = self
            .outcome(request, argument, &algebra(request), true)
            .map_err(|error| sentence(&error))?;
        if self.relation == '∼' {
            let matrix = |step: &Step| match step.result.meaning() {
                Meaning::Call(_, arguments) => {
                    let result = arguments.into_iter().next()?;
                    Some(Step {
                        changed: Span::whole(&result),
                        result,
                        relation: '∼',
                        ..step.clone()
                    })
                }
                _ => None,
            };
            (outcome.start, outcome.steps) =
                (request.expr.clone(), outcome.steps.iter().filter_map(matrix).collect());
        }
        if outcome.steps.is_empty() {
            Err("There is no step left to take.".into())
        } else {
            Ok(outcome)
        }
    }

    /// A factorization as the product that equals the matrix, and any other result as it is.
    fn shown(&self, result: &Expr) -> Expr {
        match result.meaning() {
            Meaning::Enclosed('(', mut factors, ')') if self.relation == '=' => {
                if self.function == "diagonalize" {
                    let minus_one = group(&['−', '1'].map(Expr::symbol));
                    factors.push(Meaning::Power(factors[0].clone(), minus_one).into());
                }
                group(&factors)
            }
            _ => result.clone(),
        }
    }

    fn presented(&self, outcome: &Outcome, request: &Request) -> editor::Outcome {
        let relation =
            if outcome.is_rounded && self.relation != '∼' { '≈' } else { self.relation };
        let (result, sign) =
            (self.shown(&outcome.result), |sign| Expr::classed_symbol(sign, Class::Relation));
        // What names a value stays, and the result follows it.
        let change = match as_named(&request.expr) {
            Some(_)
                if self.relation != '↦'
                    && !request.expr.any(|part| part.character() == Some('≔')) =>
            {
                Change::Replace(group(&[request.expr.clone(), sign(relation), result]))
            }
            Some((name, _)) => {
                let call = self
                    .posed(&name, "", request, &algebra(request))
                    .ok()
                    .filter(|_| self.relation == '↦');
                let equals = if outcome.is_rounded {
                    '≈'
                } else if self.relation == '↦' {
                    '='
                } else {
                    self.relation
                };
                let gap = Expr::leaf(Kind::Space(Length::new(1.0, Unit::Em)));
                Change::Replace(group(&[
                    request.expr.clone(),
                    Expr::symbol(','),
                    gap,
                    call.unwrap_or(name),
                    sign(equals),
                    result,
                ]))
            }
            None => replacing(request, &result),
        };
        let mut answer = editor::Outcome::from(change).related_by(relation);
        let mut notes = notes(outcome, request);
        notes.extend(outcome.is_rounded.then(|| "The numbers are rounded (≈).".into()));
        answer.message = (!notes.is_empty()).then(|| notes.join("; "));
        answer
    }

    fn run(&self, request: &Request) -> Answer {
        match self.outcome(request, &request.argument, &algebra(request), false) {
            Ok(outcome) => Ok(self.presented(&outcome, request)),
            Err(error @ (Error::Unsupported(_) | Error::OutOfBudget | Error::TooLarge(_))) => {
                match self.function {
                    "taylor" => offer(sentence(&error), "engine-series", request),
                    "laplace" | "eig" | "exp" => {
                        offer(sentence(&error), &format!("engine {}", self.command), request)
                    }
                    _ => Err(sentence(&error)),
                }
            }
            Err(error) => Err(sentence(&error)),
        }
    }
}
