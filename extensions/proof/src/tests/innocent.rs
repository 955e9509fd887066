use super::{assert_all, described, read, steps};
use crate::{Proofreader, Report, Verdict};

fn assert_none(verdict: Verdict, notes: &[&str]) {
    assert_all(notes, |note| {
        let steps = steps(note);
        steps.iter().any(|step| step.verdict == verdict).then(|| described(&steps))
    });
}

#[test]
fn what_may_rest_on_something_unstated_is_never_wrong() {
    assert_none(
        Verdict::Wrong,
        &[
            r"$y=2x+1=7$● $2x+3=x+5=7$● $x^2-1=(x-1)(x+1)=0$●",
            r"$np(1-p)=npq=qnp$●",
            r"$w=ab=-ba$ and $k=ij=-ji$",
            r"$y=f(-x)=f(x)$ and $g=\gcd(a+b,b)=\gcd(a-b,b)$",
            r"$P=P^2=P^3$ and $m=\mathbb E[X^2]=\mathbb E[X]$",
            r"$d=\det A=-\det A$ and $T(0)=T(0+0)=T(0)+T(0)$",
            r"$t=O(2n)=O(n)$ and $p(x+1)=p(x+2)=p(x+3)$●",
            r"$(x+dx)^2=x^2+2x\,dx+dx^2=x^2+2x\,dx$",
            r"With $\varphi^2=\varphi+1$, $\varphi^3=\varphi\cdot\varphi^2=\varphi^2+\varphi=2\varphi+1$.",
            r"$I=\int2x\,dx=x^2+1=x^2+C$●",
            r"$$s=\sum_{k=0}^nP(X=k)=\sum_{k=1}^nP(X=k)$$",
            "Take $a=2$ and $b=3$.\n\nAnother time $s=a+b=2+4$.",
            "$$f(x)=x^2+1$$\n\n$$f(x)=x^2-1$$",
            "$$\\begin{aligned}x+y&=3\\\\x-y&=3\\end{aligned}$$●",
            "$$\\begin{aligned}2x+2y&=6\\\\x-y&=3\\end{aligned}$$",
            "$$\\begin{aligned}x&=1\\\\x&=2\\end{aligned}$$",
            r"$n>2\Rightarrow n\ge3$ and $\frac1x<1\Rightarrow x>1$ and $\sin x=0\Rightarrow x=0$",
            "$$\\det B=\\det A=d$$\n\nand by another rule\n\n$$\\det B=-\\det A=-d$$",
            r"$m=\max_xx(1-x)=\frac14$ and $t=\arg\max_xx(1-x)=\frac12$",
            r"$M=(I-P)^2=I-2P+P^2=I-P$ and $(a+b)\cdot(a+b)=a\cdot a+2a\cdot b+b\cdot b=a^2+b^2$",
            r"$k=2\Rightarrow2k=4,\ k=3\Rightarrow2k=6$ and $i=i+1=2i$",
            "$$\\begin{aligned}2x-1&=0\\\\x+3&=0\\\\x&=-3\\end{aligned}$$",
            "$$\\begin{aligned}x+y+z&=6\\\\2x+2y+2z&=12\\\\x+y-z&=6\\end{aligned}$$",
            "$$f(x)=(x+1)^2+(x+2)^2$$\n\nAnother example:\n\n$$f(x)=2x^2-6x+5+x-x$$",
            r"$x+y=2\Rightarrow x=y$ and $ab=0\Rightarrow a=0$",
        ],
    );
}

#[test]
fn other_readings_and_other_arithmetic_are_never_wrong() {
    assert_none(
        Verdict::Wrong,
        &[
            r"$3\cdot5=15=1\pmod7$● and $7/2=3$ and $1010_2=10$ and $2,500+1,500=4,000$",
            r"$-7/2=-3$, $2\cdot3.14\cdot5=31$ and $\frac{30}{120}\times100=25\%$",
            r"In Boolean algebra $1+1=1$.",
            r"Modulo 5 we have $3\cdot4=2$.",
            r"That gives $1+1=3$, a contradiction.",
            r"A common mistake is $y=(a-b)^2=a^2+2ab+b^2$.",
            r"$y=1/2x=\frac x2$● and $L=\prod_{i=1}^ny_i\cdot\prod_{i=1}^nt=\prod_{i=1}^ny_i\cdot t^n$●",
            r"$\sqrt2\cdot3.3=1.41\cdot3.3=4.65$ and $y=\frac x3=0.33x$● and $10!\approx3.6\times10^6$",
            r"$50\%=0.5$, $180^\circ=\pi$, $1:2=2:4$ and $1+2+3+\dots=-\frac1{12}$",
            r"$\{1\}+\{2\}=\{1,2\}$, $(1\,2)(2\,3)=(1\,2\,3)$, $[3]+[4]=[2]$ and $(2,3)=1$",
        ],
    );
}

#[test]
fn what_is_not_true_is_never_confirmed() {
    assert_none(
        Verdict::Confirmed,
        &[
            r"$M=(AB)^\top=A^\top B^\top$",
            r"Let $A$ and $B$ be matrices. $M=(A+B)^2=A^2+2AB+B^2$",
            r"$y=f(a+b)=f(a)+f(b)$ and $y=|a-b|=a-b$ and $y=\sqrt{a^2+b^2}=a+b$",
            r"$m=\mathbb E[XY]=\mathbb E[X]\mathbb E[Y]$ and $m=\mathbb E[1/X]=1/\mathbb E[X]$",
            r"$r=p(x\mid y)=p(y\mid x)$ and $r=P(A\cap B)=P(A)P(B)$",
            r"$s=\sum_{i=1}^na_ib_i=\sum_{i=1}^na_i\sum_{i=1}^nb_i$ and $s=\sum_{x\in A}f(x)=\sum_{x\in B}f(x)$",
            r"$I=\int_0^1f(x)g(x)\,dx=\int_0^1f(x)\,dx\int_0^1g(x)\,dx$ and $I=\int_0^1f(x)\,dx=\int_0^2f(x)\,dx$",
            r"$I=\int_0^\infty f(x)\,dx=\int_{0.2}^\infty f(x)\,dx$ and $I=\int_0^\infty p(x)\,dx=\int_1^\infty p(x)\,dx$",
            r"$c=\lim_{x\to0}f(x)=\lim_{x\to0.1}f(x)$ and $y=\frac{dy}{dx}=0$",
            r"$m=\max_x[f(x)+g(x)]=(\max_xf(x))+\max_xg(x)$ and $t=\arg\max_xf(x)=\arg\min_xf(x)$",
            r"$y=x^2\ge2x$● and $y=x+1\le100x+50$●",
            "$$v=a+b$$\n\n$$v=c^2+d=a+b$$",
        ],
    );
}

#[test]
fn remembering_changes_no_verdict() {
    let (note, registry) = read(
        r"$y=(a-b)^2=a^2+2ab+b^2$ $I=\int_0^1xe^x\,dx=[xe^x]_0^1+\int_0^1e^x\,dx=1$ $2x=4\iff x=3$",
    );
    let proofreader = Proofreader::default();
    assert_eq!(
        proofreader.steps(&note, Report::All, &registry),
        proofreader.steps(&note, Report::All, &registry)
    );
}

#[test]
fn broken_and_enormous_formulas_get_no_verdict_and_end() {
    let deep = format!("$y={}x{}=x$", "(".repeat(90), ")".repeat(90));
    let long = format!("$y={}=1$", ["x"; 3000].join("/"));
    assert_none(
        Verdict::Wrong,
        &[
            &deep,
            &long,
            r"$=$ $==$ $a==$ $y=\sum=\int=\frac{}{}=\lim_{}=\frac{d}{d}=\int d=x^{}=()=|$ $\Rightarrow\iff$",
            r"$y=\sum_{i=1}^{10^9}\sum_{j=1}^{10^9}ij=\int\int\int\int f\,dx\,dy\,dz\,dw=9^{9^{9^9}}$",
            r"$y=\begin{pmatrix}\end{pmatrix}=\begin{cases}\end{cases}=\begin{pmatrix}1\\2\end{pmatrix}^{-1}=\lim_{x\to}x$",
            r"$a:=b$ $b:=a$ $y=a=b+1$ $\frac{dx}{dy}\frac{dy}{dx}=1=\frac{dx}{dx}$",
        ],
    );
}
