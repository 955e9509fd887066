//! The keyboard inside formulas.

use super::{check, open, play, write};

#[test]
fn calculator_text_means_what_it_says() {
    check(
        r"
        ▸ $a^10-b_2=c$ ▸ $a^{10}-b_2=c$
        ▸ $2^3^k*5$ ▸ $2^{3^k}\cdot5$
        ▸ $x^2 ^3$ ▸ $(x^2)^3$
        ▸ $x**3+1$ ▸ $x^3+1$
        ▸ $z^*+1$ ▸ $z^*+1$
        ▸ $1/(x+1)^2-1$ ▸ $\frac{1}{(x+1)^2}-1$
        ▸ $1/(n+1)!+1$ ▸ $\frac{1}{(n+1)!}+1$
        ▸ $e^(x+1)cos(x)$ ▸ $e^{x+1}\cos(x)$
        ▸ $e^(-x^2/2)$ ▸ $e^{-\frac{x^2}{2}}$
        ▸ $sqrt(3)/2$ ▸ $\frac{\sqrt{3}}{2}$
        ▸ $sqrt x+1$ ▸ $\sqrt{x}+1$
        ▸ $(-b+sqrt(b^2-4ac))/(2a)$ ▸ $\frac{-b+\sqrt{b^2-4ac}}{2a}$
        ▸ $1/2*3/4$ ▸ $\frac{1}{2}\cdot\frac{3}{4}$
        ▸ $y=-2x/3$ ▸ $y=-\frac{2x}{3}$
        ▸ $(a + b) / 2 = m$ ▸ $\frac{a+b}{2}=m$
        ▸ $f(x, y) = x^2 + y^2$ ▸ $f(x,y)=x^2+y^2$
        ▸ $sin^2(x)+log_2(8)+f^-1(y)$ ▸ $\sin^2(x)+\log_2(8)+f^{-1}(y)$
        ▸ $sum_(k=1)^n 1/k$ ▸ $\sum_{k=1}^n\frac{1}{k}$
        ▸ $lim_(h->0) sin(h)/h$ ▸ $\lim_{h\to0}\frac{\sin(h)}{h}$
        ▸ $int dx/x$ ▸ $\int\frac{dx}{x}$
        ▸ $d/dx x^3/3$ ▸ $\frac{d}{dx}\frac{x^3}{3}$
        ▸ $n!/k!$ ▸ $\frac{n!}{k!}$
        ▸ $x^2!=4$ ▸ $x^2\ne4$
        ▸ $a_1:=3$ ▸ $a_1:=3$
        ▸ $x_1'$ ▸ $x_1'$
        ▸ $abs(x-1)>=floor(y)$ ▸ $|x-1|\ge\lfloor y\rfloor$
        ▸ $/1<Tab>2$ ▸ $\frac{1}{2}$
        ",
    );
}

#[test]
fn a_script_without_braces_ends_where_it_was_meant_to() {
    check(
        r"
        ▸ $sin^2x+log_2n$ ▸ $\sin^2x+\log_2n$
        ▸ $\int_a^bf+\int_0^1x+int_0^2pi$ ▸ $\int_a^b f+\int_0^1x+\int_0^{2\pi}$
        ▸ $d^2y/dx^2$ ▸ $\frac{d^2y}{dx^2}$
        ▸ $a_0+a_1x+u_iv_i+a_ij$ ▸ $a_0+a_1x+u_i v_i+a_{ij}$
        ▸ $x^2y^3+e^2x^2$ ▸ $x^2y^3+e^{2x^2}$
        ▸ $x^2y+r^3sin x+e^2x$ ▸ $x^2y+r^3\sin x+e^{2x}$
        ▸ $A^TA+A^T_1+A^c_1+2^n_1$ ▸ $A^T A+A^T_1+A^c_1+2^{n_1}$
        ▸ $a^nb^m+c_kz^k+a_ij^2$ ▸ $a^n b^m+c_k z^k+a_{ij}^2$
        ▸ $\sqrt{b^2c}$ ▸ $\sqrt{b^2c}$
        ▸ $p^k(1-p)+e^f(x)$ ▸ $p^k(1-p)+e^{f(x)}$
        ▸ $A^*B+C^\mathrm{T}D+|z^*|$ ▸ $A^*B+C^{\mathrm{T}}D+|z^*|$
        ▸ $x^1.5+1/y^2.$ ▸ $x^{1.5}+\frac{1}{y^2}.$
        ",
    );
}

#[test]
fn calls_of_the_text_syntax_get_their_notation() {
    check(
        r"
        ▸ $root(x+1,3)-cbrt(y)z$ ▸ $\sqrt[3]{x+1}-\sqrt[3]{y}z$
        ▸ $diff(q+p,x)=1$ ▸ $\frac{d}{dx}(q+p)=1$
        ▸ $diff(y,x)*z$ ▸ $\left(\frac{d}{dx}y\right)\cdot z$
        ▸ $integrate(t^2,t,0,oo)$ ▸ $\int_0^\infty t^2\,dt$
        ▸ $binomial(n,k)+log(x,2)+max(a,b)$ ▸ $\binom{n}{k}+\log_2x+\max(a,b)$
        ▸ $x=½ or x=2$ ▸ $x=\frac{1}{2}\text{or}x=2$
        ",
    );
    let mut editor = open("");
    play(&mut editor, "$besselj(0,x)");
    let (_, formula) = editor.note().formulas().next().unwrap();
    assert_eq!(*formula.expr().kind(), radicand_model::Kind::Named("besselj".into()));
}

#[test]
fn words_become_symbols_until_backspace() {
    check(
        r"
        ▸ $2pir+theta-epsilon$ ▸ $2\pi r+\theta-\epsilon$
        ▸ $sinh x+cost+arctan y$ ▸ $\sinh x+\cos t+\arctan y$
        ▸ $p=>q<lt>=>r$ ▸ $p\Rightarrow q\Leftrightarrow r$
        ▸ $x<lt>-1$ ▸ $x<-1$
        ▸ $dim(ker A)+rank(A)-tr(A)+trB$ ▸ $\dim(\ker A)+\operatorname{rank}(A)-\operatorname{tr}(A)+\operatorname{tr}B$
        ▸ $str+r_span$ ▸ $str+r_{span}$
        ▸ $mvec(a)+vec(AB)+hat(x_1)=hbar$ ▸ $m\vec{a}+\overrightarrow{AB}+\hat{x_1}=\hbar$
        ▸ $Delta x/Delta t$ ▸ $\frac{\Delta x}{\Delta t}$
        ▸ $3!=6$ $x+1!=0$ $n!/k!=m$ ▸ $3!=6$ $x+1\ne0$ $\frac{n!}{k!}=m$
        ▸ $mu<BS>n$ ▸ $mun$
        ▸ $sqrt<BS>$ ▸ $sqrt$
        ▸ $a<lt>=<BS>$ ▸ $a<=$
        ▸ $a*<BS>b$ ▸ $a*b$
        ▸ $pix<BS><BS>y$ ▸ $y$
        ▸ $\mathrm{min}$ ▸ $\mathrm{min}$
        ",
    );
}

#[test]
fn latex_typed_straight_through_reads_as_latex() {
    let formulas = [
        r"\int_0^\infty e^{-x^2}\,dx=\frac{\sqrt{\pi}}{2}",
        r"\sum_{k = 1}^n\frac{1}{k^2}\le 2",
        r"\sum\limits_{i=1}^{n} a_i",
        r"\sqrt[3]{x+1}-\frac12",
        r"x^\alpha y+x^2\sin x",
        r"\hat x+\vec v\cdot\vec w\in\mathbb R^n",
        r"\left(\frac{a}{b}\right)^2+\left[x\right)",
        r"\left.\frac{df}{dx}\right|_{x=0}",
        r"\left\{x\middle|x>0\right\}",
        r"\bigl(a+b\bigr)\Big[c\Big]",
        r"\{x\mid x\not\in A\}",
        r"\langle a|b\rangle+\|v\|+\lfloor x\rfloor",
        r"P(A|B)=|x|+||y||",
        r"\binom{n}{k}={n\choose k}",
        r"{a+1\over b}+c",
        r"{\bf x}+y",
        r"{}^{14}C+1{,}000",
        r"\textcolor{red}{x+1}+{\color{blue}y}+z",
        r"\displaystyle\frac{a}{b} + c",
        r"\operatorname{rank}(A)+\overline{z w}",
        r"\underbrace{a+b}_{n}+\overset{!}{=}",
        r"A\xrightarrow[g]{f}B",
        r"x\text{ for all $k>0$, 50\%}+1",
        r"\begin{bmatrix} 1 & x^2 \\ -y & 4 \end{bmatrix}v",
        r"\begin{pmatrix}1\\2\\\end{pmatrix}",
        r"\begin{cases}1&x>0\\0&\text{else}\end{cases}",
        r"\begin{array}{l|r}a&b\end{array}",
        r"\begin{aligned}a&=b\\&=c\end{aligned}",
        r"\sum_{\substack{i>0\\j>0}}a",
        r"a\equiv b\pmod{n}",
        r"E=m\label{eq:one}\tag{A}",
        r"\unheard{a}{b}+1",
        r"{10}^6+\log{k}+\sum_i{p_i q}",
        r"a~b^2~\fbox{if so}",
        r"(a,~b)\not\equiv c",
        r"3^m\left(m+1\right)",
        r"p(x\vert y)+a_{i|j}+f|_{x=0}",
        r"\frac\pi6+\frac 1n x+(\frac ab)+\sqrt\pi x+\frac 12y",
        r"\int f\,\mathrm dx",
        r"{\mathbf P}(A)\geq{b}+\lfloor{x}\rfloor",
        r"{a}+{b}\cdot\sqrt2\pi",
        r"{a}\cdot b",
        r"\{x :  (x,  y) >  0\}",
        r"\phi^M_{N a}+\delta^i_j",
        r"\begin{cases}x=1\\y=2\end{cases}",
    ];
    let tree = |editor: &radicand_icons::editor::Editor| {
        editor.note().formulas().next().map(|(_, formula)| formula.expr().clone()).unwrap()
    };
    let faults = formulas.iter().filter_map(|latex| {
        let mut typed = open("");
        play(&mut typed, &format!("$${latex}$$"));
        let is_right =
            tree(&open(&write(typed.note()))).is_alike(&tree(&open(&format!("$${latex}$$"))));
        (!is_right).then(|| format!("{latex} gave {}", write(typed.note())))
    });
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn commands_complete() {
    check(
        r"
        ▸ $\lamb<Tab>+1$ ▸ $\lambda+1$
        ▸ $\fra<Enter>1<Tab>2$ ▸ $\frac{1}{2}$
        ▸ $\frac \alpha<Tab>\beta<Tab>+1$ ▸ $\frac{\alpha}{\beta}+1$
        ▸ $\begin{pma<Tab>1<Tab>2<Tab>3<Tab>4$ ▸ $\begin{pmatrix}1&2\\3&4\end{pmatrix}$
        ▸ $a\bet<BS><BS><BS><BS>b$ ▸ $ab$
        ▸ $a\bet<Esc>b$ ▸ $ab$
        ▸ $\gamna <BS><BS>ma$ ▸ $\gamma$
        ▸ $\text{a\beta cd} ▸ $\text{a$\beta$cd}$
        ▸ $\gamma<Left>2$ ▸ $2\gamma$
        ▸ <run:insert sqrt>2 ▸ $\sqrt{2}$
        $\newcommand{\sq}[1]{#1^2}$ ▸ <C-End> $\sq{y}+1$ ▸ $\newcommand{\sq}[1]{#1^2}$ $\sq{y}+1$
        ",
    );
    let mut editor = open("");
    editor.text("$\\alp");
    let row = &editor.popup().unwrap().rows[0];
    assert_eq!((&*row.label, row.expr.as_ref().unwrap().character()), ("\\alpha", Some('α')));
}

#[test]
fn dollars_open_and_close() {
    check(
        r"
        ▸ It costs $$5. ▸ It costs \$5.
        ▸ \$5 ▸ \$5
        ▸ so \(a^2\). ▸ so $a^2$.
        ▸ \begin{align}p&=q\end{align}<Enter>so ▸ $$\begin{align}p&=q\end{align}$$⏎⏎so
        ▸ $a$$b$ ▸ $a$$b$
        ▸ $$y=1$$<Enter>so ▸ $$y=1$$⏎⏎so
        ▸ $$<Enter>y=1<Enter>$$<Enter>so ▸ $$y=1$$⏎⏎so
        ▸ a$<BS>b ▸ ab
        ▸ a$<Right>b ▸ ab
        ▸ `$HOME` ▸ `$HOME`
        ▸ x^2/3<S-Home>$+1$ ▸ $\frac{x^2}{3}+1$
        $x$ ▸ <Right><C-S-m> ▸ $$x$$
        ",
    );
}

#[test]
fn dead_keys_give_scripts() {
    check(
        r"
        ▸ $x²³+y⁻¹$ ▸ $x^{23}+y^{-1}$
        ▸ $x²3$ ▸ $x^{23}$
        ▸ $a₁²=eî$ ▸ $a_1^2=e^i$
        ▸ $2⁽n+1)-√x$ ▸ $2^{n+1}-\sqrt{x}$
        ",
    );
}

#[test]
fn brackets_pair_up() {
    check(
        r"
        ▸ $(0,1]+|x$ ▸ $(0,1]+|x|$
        ▸ ${1,2}$ ▸ $\{1,2\}$
        ▸ ${x|x>0}\cup{y}$ ▸ $\{x|x>0\}\cup\{y\}$
        ▸ ${a+b}/{c}$ ▸ $\frac{a+b}{c}$
        ▸ $\langle a|+\langle b|$ ▸ $\langle a|+\langle b|$
        ▸ $a|b$ ▸ $a|b$
        $a+b$ ▸ <Right>(<Right><End>)c ▸ $(a+b)c$
        $(a+b)$ ▸ <find:b><Right>)c ▸ $(a+b)c$
        $2u+v$ ▸ <find:u>[ ▸ $2[u]+v$
        ",
    );
}

#[test]
fn typing_uses_or_replaces_the_selection() {
    check(
        r"
        $3t$ ▸ <find:t>u-v ▸ $3(u-v)$
        $3t$ ▸ <find:t>5 ▸ $3\cdot5$
        $3t$ ▸ <find:t>u+v<BS><BS> ▸ $3u$
        $3t$ ▸ <find:t>u+v=1 ▸ $3(u+v)=1$
        $t^3$ ▸ <find:t>2pi ▸ $(2\pi)^3$
        $s-t$ ▸ <find:t>u+v$. ▸ $s-(u+v)$.
        $s+t+1$ ▸ <find:t>u/v ▸ $s+\frac{u}{v}+1$
        $s/t$ ▸ <find:t>uv ▸ $s/(uv)$
        $A\cap B$ ▸ <find:B>C\cup D ▸ $A\cap(C\cup D)$
        $A\cap B$ ▸ <find:B>C\cap D ▸ $A\cap C\cap D$
        $t^2$ ▸ <find:t>\frac{u}{v} ▸ $\left(\frac{u}{v}\right)^2$
        $s+t$ ▸ <find:s+t>\sqrt[3]{u} ▸ $\sqrt[3]{u}$
        $2t$ ▸ <find:t>\begin{pmatrix}1\\2\end{pmatrix} ▸ $2\begin{pmatrix}1\\2\end{pmatrix}$
        $s+t$ ▸ <find:t>\alpha ▸ $s+\alpha$
        $s+t$ ▸ <find:+>- ▸ $s-t$
        $s-t+u$ ▸ <find:-t+u>/2 ▸ $s+\frac{-t+u}{2}$
        $st+1$ ▸ <find:st>^n+2 ▸ $(st)^n+2+1$
        $t^2$ ▸ <find:t>_0 ▸ $t_0^2$
        $t^2$ ▸ <find:t>/3 ▸ $\left(\frac{t}{3}\right)^2$
        $s+t$ ▸ <find:s+t>\sqrt = ▸ $\sqrt{s+t}=$
        $s+t$ ▸ <find:t><Del>u ▸ $s+u$
        ",
    );
}

#[test]
fn arrows_visit_every_slot() {
    check(
        r"
        $\frac{p}{q}r$ ▸ <Right>1<Right>2<Right>3<Right>4<Right>5<Right>6<Right>7<Right>. ▸ $1\frac{2p3}{4q5}6r7$.
        $p_q^r$ ▸ <End><Left>1<Left><Left>2<Left><Left>3<Left><Left><Left>4 ▸ $p_{q4}^{3r2}1$
        $\frac{mmm}{mmm}$ ▸ <find:m><Right><Down>@ ▸ $\frac{mmm}{m@mm}$
        $\begin{matrix}p&q\\r&s\end{matrix}$ ▸ <find:s><Right><Up>@ ▸ $\begin{matrix}p&q@\\r&s\end{matrix}$
        $p+q+r$ ▸ <find:q><Left>@ ▸ $p+@q+r$
        $p+12^q+r$ ▸ <find:p><Right><C-Right><C-Right>@ ▸ $p+12^q@+r$
        a $p+\sqrt{q}$ b ▸ <find:q><Home>1<End>2<End>3<End>4 ▸ a $p+\sqrt{1q2}3$ b4
        $$p$$ ▸ <find:p><End><End>q<Home><Home>r ▸ $$rpq$$
        ▸ $x^2<Left><Right>+1$ ▸ $x^{2+1}$
        ▸ $x_1<Tab>+1<Tab>. ▸ $x_1+1$.
        ",
    );
}

#[test]
fn selections_snap_grow_and_shrink() {
    check(
        r"
        $p+qr$ ▸ <End><Left><S-Left><S-Left>z ▸ $p+z$
        $p+q^2$ ▸ <End><Left><S-Left>z ▸ $p+z$
        $p+\frac{q}{r}$ ▸ <find:r><Right><S-Right>z ▸ $p+z$
        $p+qr$ ▸ <find:q><A-Up><A-Up><A-Down>z ▸ $p+z$
        $p+qr$ ▸ <find:q><A-Up><A-Up><A-Up><A-Up>z ▸ $z$
        $pq+r$ ▸ <find:pq+r><A-Down>z ▸ $z+r$
        a $p$ b ▸ <find:p><S-Right><S-Right><Del> ▸ a
        a $p+q$ ▸ <find:p><C-a>z ▸ a $z$
        ",
    );
}

#[test]
fn deleting_keeps_content() {
    check(
        r"
        $\frac{p}{q}$ ▸ <End><BS><BS>@ ▸ $\frac{p}{q@}$
        $\frac{p}{q}$ ▸ <find:q><Left><BS>@ ▸ $p@q$
        $\frac{p}{q}$ ▸ <find:p><Right><Del>@ ▸ $p@q$
        $p^{q+r}$ ▸ <find:q><Left><BS> ▸ $pq+r$
        $2(p+q)$ ▸ <find:p><Left><BS> ▸ $2p+q$
        $\text{ab}$ ▸ <Right><Right><BS> ▸ $ab$
        a $p$ ▸ <find:p><Left><BS>@ ▸ a @$p$
        a $p$ b ▸ <find:p><BS><BS> ▸ a  b
        ",
    );
}

#[test]
fn keys_pass_over_what_does_not_show() {
    check(
        r"
        $$p=12\label{a}$$ ▸ <find:p><End><BS>^3 ▸ $$p=1^3\label{a}$$
        $$\label{a}pq$$ ▸ <Right><Del> ▸ $$\label{a}q$$
        $$p\label{a}$$ ▸ <find:p><End>^2 ▸ $$p^2\label{a}$$
        $$p\nonumber+q$$ ▸ <find:p><C-a>z ▸ $$z\nonumber$$
        $$p\label{a}$$ ▸ <find:p><BS><BS><Esc> ▸ $$\label{a}$$
        $$p\label{a}$$ ▸ <find:p><BS><BS><BS><BS>z ▸ z
        ",
    );
}

#[test]
fn tables_gain_and_lose_rows_and_columns() {
    check(
        r"
        $\begin{matrix}p&q\end{matrix}$ ▸ <find:p><Right><Enter>r&s ▸ $\begin{matrix}p&q\\r&s\end{matrix}$
        $\begin{matrix}p&q\end{matrix}$ ▸ <find:q><Right><Enter><BS>@ ▸ $\begin{matrix}p&q@\end{matrix}$
        $\begin{matrix}p&q\end{matrix}$ ▸ <find:p><run:add-column>r ▸ $\begin{matrix}p&r&q\end{matrix}$
        $\begin{matrix}p&q\\r&s\end{matrix}$ ▸ <find:p><run:remove-column> ▸ $\begin{matrix}q\\s\end{matrix}$
        $\begin{matrix}p&q\\r&s\end{matrix}$ ▸ <find:p><run:remove-row> ▸ $\begin{matrix}r&s\end{matrix}$
        $\begin{matrix}p&q\end{matrix}$ ▸ <find:q><Left><BS>@ ▸ $\begin{matrix}p@&q\end{matrix}$
        $\begin{aligned}p&=q\end{aligned}$ ▸ <find:q><Right><Enter>=r ▸ $\begin{aligned}p&=q\\&=r\end{aligned}$
        ▸ $\begin{matrix}p<Tab>q<Enter>r<Tab>s<Tab>t ▸ $\begin{matrix}p&q\\r&s\end{matrix}t$
        ▸ $\begin{matrix}p<Tab>q<Tab><Tab>t ▸ $\begin{matrix}p&q\end{matrix}t$
        ▸ $$p=q<S-Enter>=r$$ ▸ $$\begin{aligned}p&=q\\&=r\end{aligned}$$
        ",
    );
}

#[test]
fn source_view_edits_the_latex() {
    check(
        r"
        a $p + q$ b ▸ <find:p><C-/><BS>\frac{1}{2}<C-/>+@ ▸ a $p+\frac{1}{2}+@$ b
        a $p + q$ b ▸ <find:p><C-/> + r ▸ a $p + q + r$ b
        $p$ ▸ <C-/>\text{ if $q$}$. ▸ $p\text{ if $q$}$.
        $p$⏎⏎b ▸ <C-/>^2<C-End>@ ▸ $p^2$⏎⏎b@
        $p$ ▸ <C-/><Home><BS><End>q<C-z><C-z> ▸ $p$
        $\frac{p$ ▸ <C-/>}{q}<Esc> ▸ $\frac{p}{q}$
        ",
    );
}

#[test]
fn nesting_stops_at_the_limit_with_a_message() {
    let mut editor = open("");
    let messages = play(&mut editor, &format!("${}", "(".repeat(120)));
    assert!(messages[0].contains("nested too deeply"), "{messages:?}");
    let reread = super::read(&write(editor.note()));
    assert_eq!(reread.formulas().next().unwrap().1.problems(), []);
}
