use super::{assert_all, described, steps};
use crate::Verdict;

fn assert_confirmed(notes: &[&str]) {
    assert_all(notes, |note| {
        let steps = steps(note);
        let holds =
            !steps.is_empty() && steps.iter().all(|step| step.verdict == Verdict::Confirmed);
        (!holds).then(|| described(&steps))
    });
}

#[test]
fn algebra_and_numbers() {
    assert_confirmed(&[
        r"$y=(a+b)^3=(a+b)(a^2+2ab+b^2)=a^3+3a^2b+3ab^2+b^3$",
        r"$w=e^{i\theta}e^{-i\theta}=(\cos\theta+i\sin\theta)(\cos\theta-i\sin\theta)=1$",
        r"$Z=R+j\omega L+\frac1{j\omega C}=R+j\left(\omega L-\frac1{\omega C}\right)$",
        r"$a=\int_0^\pi x\cos nx\,dx=\frac{\cos n\pi-1}{n^2}$",
        r"$\frac26=\frac13=0.33$ and $\pi\approx3.14$",
        r"$\log100=2$, $\sin30=\frac12$, $\frac52=2\frac12$ and $1.5e3\cdot2=3\,000$",
        r"$$\binom{n}{k}+\binom{n}{k+1}=\binom{n+1}{k+1}$$",
        r"$$L=\ln(a/b)^n=n\ln a-n\ln b$$",
        "$$\\begin{aligned}(a+b)^2&=a^2+ab+\\\\&\\quad+ba+b^2\\\\&=a^2+2ab+b^2&&\\text{as products commute}\\end{aligned}$$",
    ]);
}

#[test]
fn sums_and_products() {
    assert_confirmed(&[
        r"$$S=\sum_{k=1}^{n+1}k=\frac{n(n+1)}2+n+1=\frac{(n+1)(n+2)}2$$",
        r"$$S=\sum_{i=1}^n(x_i-\bar x)^2=\sum_{i=1}^nx_i^2-n\bar x^2$$",
        r"$$L=\ln\prod_{i=1}^n\lambda e^{-\lambda t_i}=n\ln\lambda-\lambda\sum_{i=1}^nt_i$$",
        r"$$s=1+2+\dots+n=\frac{n(n+1)}2$$",
        r"$$s=a_1b+\dots+a_nb=b\sum_{j=1}^na_j$$",
        r"$$s=\sum(a_i+b_i)=\sum a_i+\sum b_i$$",
        r"$$t=\arg\max_\theta\prod_{i=1}^np(x_i\mid\theta)=\arg\min_\theta-\sum_{i=1}^n\log p(x_i\mid\theta)$$",
        r"$$d=(a_1,\dots,a_n)\cdot(b_1,\dots,b_n)=a_1b_1+\dots+a_nb_n$$",
        r"$$g=\sum_{k=0}^\infty\frac{x^k}{k!}=e^x$$",
        r"$$q=\Big(\sum_{i=1}^na_i\Big)^2=\sum_{i=1}^na_i^2+2\sum_{i<j}a_ia_j$$",
    ]);
}

#[test]
fn matrices_and_vectors() {
    assert_confirmed(&[
        r"$$r=\|Ax-b\|^2=(Ax-b)^\top(Ax-b)=x^\top A^\top Ax-2b^\top Ax+b^\top b$$",
        r"Let $A$ and $B$ be invertible matrices. $$M=(AB)^{-1}A=B^{-1}A^{-1}A=B^{-1}$$",
        r"$$V=\mathbf c\cdot(\mathbf a\times\mathbf b)=-\mathbf c\cdot(\mathbf b\times\mathbf a)$$",
        r"$$d=\begin{vmatrix}1-t&2\\3&4-t\end{vmatrix}=(1-t)(4-t)-6=t^2-5t-2$$",
        r"Let $A\in\mathbb R^{n\times n}$. $$d=\det(cA)=c^n\det A$$",
        r"$$g=\frac{\partial}{\partial\mathbf w}\mathbf w^\top\mathbf A\mathbf w=(\mathbf A+\mathbf A^\top)\mathbf w$$",
    ]);
}

#[test]
fn chance() {
    assert_confirmed(&[
        r"$$v=\mathbb E[(X-\mathbb E[X])^2]=\mathbb E[X^2]-\mathbb E[X]^2=\mathrm{Var}(X)$$",
        r"Let $X$ be a random variable. $$v=\mathrm{Var}(aX+b)=a^2\mathrm{Var}(X)$$",
        r"Let $X_1,\dots,X_n$ be independent random variables. $$v=\mathrm{Var}\left(\sum_{i=1}^nX_i\right)=\sum_{i=1}^n\mathrm{Var}(X_i)$$",
        r"$$r=p(z\mid x)=\frac{p(x,z)}{p(x)}=\frac{p(x\mid z)p(z)}{\sum_zp(x,z)}$$",
        r"$$m=\mathbb E_{z\sim q}\left[\frac{p(x,z)}{q(z)}\right]=\int p(x,z)\,dz=p(x)$$",
        r"Let $X$ be a random variable. $$r=P(2X+1>t)=1-P(X\le\frac{t-1}2)$$",
        r"Let $X\sim\mathrm{Exp}(\lambda)$. $$m=\mathbb E[X]^2+\mathrm{Var}(X)=\frac2{\lambda^2}$$",
    ]);
}

#[test]
fn calculus() {
    assert_confirmed(&[
        r"$$I=\int_0^\infty xe^{-ax}\,dx=\left[-\frac xae^{-ax}\right]_0^\infty+\frac1a\int_0^\infty e^{-ax}\,dx=\frac1{a^2}$$",
        r"$$I=\int x\cos x\,dx=x\sin x-\int\sin x\,dx=x\sin x+\cos x+C$$",
        r"With $u=x^2$: $$I=\int2x\cos(x^2)\,dx=\int\cos u\,du=\sin(x^2)+C$$",
        r"$$h=\frac d{dx}\left[f(x)g(x)\right]=f'(x)g(x)+f(x)g'(x)$$",
        r"$$h=\frac d{dx}(xy)=y+x\frac{dy}{dx}$$",
        r"$$h=\lim_{h\to0}\frac{(x+h)^2-x^2}h=\lim_{h\to0}(2x+h)=2x$$",
        r"$$c=\lim_{n\to\infty}\left(1+\frac xn\right)^n=e^x$$",
        r"$$z=F(F^{-1}(y))+1=y+1$$",
    ]);
}

#[test]
fn earlier_equations() {
    assert_confirmed(&[
        r"Let $q=1-p$. $$v=np(1-p)=npq$$",
        "$$p+q=1$$\n\n$$s=p^2+pq+q=p+q=1$$",
        "$$f(x)=x^2+1\\label{f}$$\n\n$$d=f(a+1)-f(a)\\overset{\\eqref{f}}{=}2a+1$$",
        "$$A=(x+1)^2-1$$\n\nand so\n\n$$A=x^2+2x$$",
        "$$A=(x+1)^2-1$$\n\n$$=x^2+2x$$",
        r"$g(t):=t^3$ and $a:=2$ give $g(a)+1=9$",
        "$$s=2(a+b)^2=2c^2$$\n\nwhere $c=a+b$.",
    ]);
}

#[test]
fn inequalities_equations_and_systems() {
    assert_confirmed(&[
        r"$$m=(a+b)^2\le2a^2+2b^2\le2(|a|+|b|)^2$$",
        r"$2x+3=7\Rightarrow2x=4\iff x=2$",
        r"$x^2-5x+6=0\iff(x-2)(x-3)=0\iff x=2\text{ or }x=3$",
        r"$(x-1)^2=0\iff x=1$ and $x^2=4\iff x=\pm2$",
        r"$-2x<4\iff x>-2$",
        r"$v=u+at\implies t=\frac{v-u}a$",
        r"$\begin{cases}x+y=3\\x-y=1\end{cases}\Rightarrow x=2,\ y=1$",
        "$$\\begin{aligned}x+y&=3\\\\x-y&=1\\\\2x&=4\\end{aligned}$$",
    ]);
}

#[test]
fn a_reason_says_how_a_step_is_known_or_what_it_lacks() {
    let cases = [
        (r"$y=(x+1)^2=x^2+2x+1$", "confirmed: proved"),
        (r"$y=\sum_{i=1}^n2a_i=2\sum_{i=1}^na_i$", "confirmed: tested at random points"),
        (r"Let $q=1-p$. $$v=p(1-p)=pq$$", "using q = 1 − p"),
        (r"$x=2\Rightarrow x^2=4$", "gains x = −2"),
        (r"$y=\sqrt{x^2}=x$", "undecided: it holds if x is positive"),
        (r"$M=A^\top B=AB$", "undecided: it holds if"),
        (
            r"Let $X$ and $Y$ be random variables. $v=\mathrm{Var}(X+Y)=\mathrm{Var}(X)+\mathrm{Var}(Y)$",
            "if X and Y are independent",
        ),
        (r"Let $X$ be a random variable. $r=P(X<k)=P(X\le k)$", "if X is a continuous"),
        (
            r"$$s=2\sum_{i=1}^n(x_i-\bar x)(y_i-\bar y)=\sum_{i=1}^n2(x_i-\bar x)(y_i+\bar y)$$",
            "makes no difference",
        ),
        (r"$y=2a=b+1$", "undecided: no equation before it relates b and a"),
        (r"$y=\nabla f=2x$", "undecided: “∇” cannot be tested"),
    ];
    assert_all(&cases, |(note, wanted)| {
        Some(described(&steps(note))).filter(|found| !found.contains(wanted))
    });
}

#[test]
fn a_definition_is_no_step() {
    assert_all(&["$y=2x+1$●", "$$f(x)=x^2$$●", "$n>0$", "$a:=3$●"], |note| {
        Some(described(&steps(note))).filter(|it| !it.is_empty())
    });
}
