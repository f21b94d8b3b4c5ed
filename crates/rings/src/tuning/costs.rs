//! The constants of the machine, from which every method's time on one thread is estimated.
//! `cargo run --release -p habicht-poly --example tune` measures them.

/// One row of the table.
pub struct Constant {
    pub name: &'static str,
    pub unit: &'static str,
    pub value: fn(&mut Costs) -> &mut f64,
}

macro_rules! table {
    ($($name:ident = $value:literal $unit:literal)*) => {
        #[derive(Clone, Debug)]
        pub struct Costs {
            $(#[doc = $unit] pub $name: f64,)*
        }

        impl Costs {
            pub const MEASURED: Costs = Costs { $($name: $value,)* };
            pub const TABLE: &[Constant] = &[$(
                Constant { name: stringify!($name), unit: $unit, value: |costs| &mut costs.$name },
            )*];
        }
    };
}

table! {
    // Integers
    word_product = 16.0 "ns for a product that fits a word"
    integer_allocation = 64.0 "ns for any longer product"
    integer_limb = 2.0 "ns for a limb of the longer factor"
    schoolbook_limb = 1.4 "ns for a pair of limbs"
    karatsuba_limb = 2.2 "ns for a limb of the longer factor, times the shorter length^0.585"
    fourier_limb = 22.0 "ns for a limb of the longer factor, times log2 of the shorter length"
    wide_residue_product = 6.0 "products of integers for one modulo a number of their size"
    integer_quotient = 1.8 "products of integers for one exact quotient"
    word_reduction = 5.0 "ns to reduce a sum modulo a word"
    wide_reduction = 2.6 "products of integers to reduce one modulo a number of their size"
    number_sum = 12.0 "ns for a sum of products of numbers"
    number_product = 5.8 "ns for each of its products, on top"
    number_share = 1.1 "products of integers for one within such a sum"
    number_quotient = 53.0 "ns for a quotient of numbers, on top"
    wide_inverse = 17.0 "products of integers for an inverse modulo a number of their size"
    integer_gcd = 25.0 "products of integers for one gcd"

    // The remainder theorem
    crt_number = 54.0 "ns for a number"
    crt_prime = 13.0 "ns for a residue"
    crt_pair = 0.25 "ns for a pair of residues of one number"
    crt_tree_prime = 270.0 "ns for a prime of a tree"
    crt_tree_growth = 29.0 "ns for a prime of a tree, times the root of their number"

    // Dense products of word residues
    row_pass = 60.0 "ns for a pass over a row"
    row_entry = 0.6 "ns for an entry of a pass in lanes"
    wide_row_entry = 1.8 "ns for an entry of a pass whose modulus is too wide for lanes"
    dot_product = 0.7 "ns for a product within a dot product"
    dot_reduction = 7.0 "ns for a dot product"
    transform_setup = 150.0 "ns for a transform"
    transform_entry = 0.4 "ns for an entry of a transform"
    transform_level = 0.13 "ns for an entry in one level of a transform"

    // Dense products over Z
    convolution_prime = 1900.0 "ns for a prime whose tables are cached"
    convolution_entry = 13.0 "ns for a coefficient modulo such a prime"
    uncached_prime = 12000.0 "ns for any other prime"
    uncached_entry = 19.0 "ns for a coefficient modulo such a prime"
    convolution_word = 5.0 "ns to rebuild a coefficient that fits a word"
    convolution_number = 40.0 "ns to rebuild any other"
    convolution_pair = 1.0 "ns for a pair of its residues"
    packed_entry = 40.0 "ns to pack and unpack a coefficient"
    packed_bit = 0.89 "ns for a bit of a packed product of 50,000 bits"

    // Sparse products, quotients and powers
    product_setup = 100.0 "ns for a sum of products of polynomials, or a quotient"
    product_pair = 260.0 "ns for each of its products"
    sorted_step = 12.0 "ns to list and sort a product of terms"
    table_setup = 310.0 "ns to prepare an array or a table"
    loaded_term = 5.7 "ns for a term of a factor in that"
    word_step = 0.7 "ns for a word of the sum, to add a product of two words"
    limb_step = 0.5 "ns for the square of the words of the sum, up to eight"
    wide_step = 1.3 "products of integers to form and add one beyond eight words"
    hash_step = 2.5 "ns to find the place of a product in a table"
    hashed_term = 21.0 "ns to take a term from the table, in order"
    word_term = 17.0 "ns for a term of the result that fits a word"
    integer_term = 69.0 "ns for any other term of the result"
    array_slot = 0.5 "ns to clear and read a slot of an array"
    array_slot_share = 0.25 "steps for the same, on top"
    window_term = 4.0 "ns for a term of the short factor in one window"
    kronecker_slot = 3.3 "ns for a slot of a dense product after Kronecker's substitution"
    kronecker_word = 2.5 "ns for the same modulo a word"
    quotient_slot = 15.0 "ns for a slot of such a quotient"
    quotient_term = 80.0 "ns for a term of the dividend in long division"
    quotient_setup = 5900.0 "ns to prepare a division by products"
    dividend_term = 8.7 "ns for a term of its dividend"
    quotient_share = 0.15 "products of the divisor and the quotient for such a division"
    heap_step = 7.9 "ns for a product of terms in a division with a heap"
    crowding = 0.25 "times the ratio of products and places, for the share of monomials that meet"
    sparse_reach = 1.2 "the power of the inputs' density that gives the share of places in reach"
    spanning_monomials = 4.0 "monomials of the inputs, to the power of the variables, that reach all places"
    squaring_slot = 200.0 "products of terms for a slot of a dense square"
    recurrence_step = 4.0 "products of terms for a step of Miller's recurrence"
    squaring_step = 4.0 "products of terms with the base for one within a square"

    // Images on a grid
    images_setup = 1700.0 "ns for a problem"
    images_input = 130.0 "ns for each of its inputs"
    grid_setup = 7200.0 "ns more if there are variables"
    grid_point = 16.0 "ns to lay out a point, for each axis"
    images_prime = 240.0 "ns for a prime"
    images_batch = 690.0 "ns for a batch of primes"
    few_primes_batch = 850.0 "ns for a batch of the primes that are kept"
    scalar_batch = 1.2 "batches for the ring's own prime, which has no lanes"
    image = 70.0 "ns for an image of a batch"
    vector_product = 0.57 "ns for a modular product in all lanes"
    reduced_term = 3.0 "ns to reduce a coefficient in a batch"
    reduced_bit = 0.0333 "ns for each of its bits"
    evaluated_input = 5.0 "ns for an input at a point"
    evaluated_term = 1.0 "ns for each of its terms in the innermost variable"
    interpolated_output = 220.0 "ns for an output in a batch"
    interpolated_point = 12.0 "ns for an output at a point"
    interpolation_step = 0.64 "ns for the same, times the sum of the degrees"

    // Images for known monomials, and at conjugates
    supports_setup = 16_000.0 "ns for a problem"
    supports_batch = 11_000.0 "ns for a batch of primes"
    supports_term = 210.0 "ns for a monomial of an output"
    supports_input = 2.0 "ns for a step of an input's term to the next point"
    supports_output = 36.0 "ns for an output at a point"
    supports_row = 1000.0 "ns to list the monomials, for a row of the Sylvester matrix"
    supports_power = 10.0 "ns for a product of terms in a power of an input"
    supports_product = 12.0 "ns for a product of terms of two such powers"
    conjugate = 1.3 "problems without radicals for one conjugate"
    splitting_prime = 1500.0 "ns to try whether a prime splits the radicals"
    splitting_roots = 30000.0 "ns for the roots of a radical modulo a prime"

    // Kernels in lanes
    euclid_entry = 1.3 "vector products for a coefficient in a pass of a division"
    euclid_pass = 15.0 "vector products for a term of a quotient"
    euclid_step = 35.0 "vector products for a division"
    euclid_cofactor = 2.6 "vector products for a coefficient of a cofactor in a division"
    euclid_output = 8.0 "vector products for an output"
    bareiss_update = 2.2 "vector products for an entry in a fraction-free step"
    bareiss_pivot = 40.0 "vector products for such a step"
    crout_entry = 15.0 "vector products for an entry of an LU decomposition"
    crout_cached_height = 60.0 "rows beyond which its products wait for memory"
    lanes_inverse = 2500.0 "vector products for an inverse"
    hessenberg_update = 1.6 "vector products for the cube of the size of a pencil"
    companion_entry = 3.0 "vector products for an entry of a row times x"
    cofactor_share = 0.5 "determinants for each cofactor of the matrix"
    adjugate_eliminations = 10.0 "determinants by elimination for an adjugate by it"

    // Chains without images
    ducos_coefficient = 8.8 "ns for a coefficient of a remainder"
    chain_setup = 940.0 "ns for a sequence"
    remainder_step = 26.0 "ns for a step of a pseudo-division, on top"
    remainder_quotient = 2.8 "products with a power of the leading coefficient, for a term of its quotient"
    halves_square = 2.1 "products of half size for a coefficient in a level of a remainder by halves"
    halves_step = 1.1 "last steps of the division for the same"
    halves_leaf = 0.75 "early steps for a term of the dividend"
    halves_slot = 61.0 "ns for a degree of the dividend"
    gap_share = 0.57 "halves of Ducos' step for a coefficient and a degree that is skipped"
    prs_share = 1.7 "of Ducos' steps for one of Brown's"
    cofactor_step_share = 0.5 "coefficients of Ducos' step for one of a cofactor"
    tiny_coefficient = 700.0 "ns for a coefficient of a remainder, before anything is surveyed"
    tiny_share = 0.4 "products of integers for a product of terms, in that bound"
    field_entry = 0.63 "ns for a coefficient in a division modulo a word"
    field_division = 210.0 "ns for such a division"
    cofactor_chain = 2.2 "tiny chains, or chains over a field, for one with cofactors"
    half_gcd_degree = 600.0 "the degree beyond which half-gcds keep the work for each coefficient level"
    minor = 56.0 "ns for a nested minor"
    minor_product = 44.0 "ns for a product in its expansion"
    minor_share = 0.63 "sums of products of full size for a minor"
    minor_number_share = 0.43 "the same for numbers"
    cofactor_column = 0.45 "columns of the Bézout matrix for one of a cofactor"
    relation = 450.0 "ns to reduce a sum by a relation"
    relation_term = 26.0 "ns for each of its terms"
    minors_setup = 2300.0 "ns for a chain from minors"
    minors_entry = 35.0 "ns for an entry of its matrix"
    bezout_summands = 1.3 "products in an entry of the Bézout matrix, over the lower degree"

    // Gcds
    probe_term = 300.0 "ns for a term of an input, to find that there is no common factor"
    probe_word = 0.5 "ns for an operation of that search modulo a word"
    probe_extension = 100.0 "ns for one in an extension of a tiny field"
    probe_degree = 2000.0 "the degree beyond which its work for each coefficient stays level"
    gcd_degree = 300.0 "ns for a degree of a univariate image"
    gcd_degree_pair = 4.0 "ns for the square of its degree"
    gcd_level_degree = 500.0 "the degree beyond which its work for each coefficient stays level"
    gcd_evaluated_term = 3.0 "ns for a term of an input at a node of the outermost axis"
    gcd_line_step = 30.0 "ns to interpolate at a point, times the sum of the degrees"
    gcd_sparse_share = 0.5 "of the time for dense images may go into seeking a sparse one"
    gcd_sparse_room = 0.7 "places on the grid for each term of the inputs, before it does"
    gcd_walked_term = 2.0 "ns for a step of an input's term to the next point"
    gcd_recurrence = 60.0 "ns for the square of the length of a sequence, to find its ratios"

    // Matrices modulo one prime, in blocks
    block_setup = 250.0 "ns for a prime"
    block_row = 550.0 "ns for a row that is eliminated"
    block_entry = 8.1 "ns to read or write an entry"
    block_entry_word = 5.4 "ns for each word of an entry that is read"
    block_product = 0.25 "ns for a product of two entries"

    // Products of matrices in floats
    float_setup = 230.0 "ns for a product"
    float_entry = 7.3 "ns to read or write an entry"
    float_product = 0.2 "ns for a product of two entries"

    // Integer determinants and systems by lifting
    lu_row = 310.0 "ns for a row of an LU decomposition modulo one prime"
    lu_entry = 1.1 "ns for an entry"
    lu_entry_word = 1.3 "ns for each word of an entry"
    lu_update = 0.15 "ns for the cube of the size"
    lifting_entry = 0.075 "ns for an entry of the matrix modulo one prime, in a step"
    lifting_row = 120.0 "ns for a row in a step"
    lifting_row_prime = 4.0 "ns for the same, for each prime of the residual"
    lifting_digit = 9.0 "ns for a word of the solution in a step"
    lifting_residual = 3.0 "ns for an entry, times the square of the primes of the residual"
    reconstruction = 80.0 "ns for a pair of words of a fraction that is rebuilt"
    det_prime = 1500.0 "ns for a prime, if all is left to images"
    det_entry = 150.0 "ns to prepare an entry for them"
    det_entry_word = 0.8 "ns to reduce a word of an entry in a batch"
}

impl Costs {
    /// One product of integers of these many bits, with its allocation.
    pub fn integer_product(&self, a: f64, b: f64) -> f64 {
        if a + b < 63.0 {
            return self.word_product;
        }
        let (short, long) = (a.min(b) / 64.0 + 0.5, a.max(b) / 64.0 + 0.5);
        let mut per_limb = self.schoolbook_limb * short;
        if short > 16.0 {
            per_limb = per_limb
                .min(self.karatsuba_limb * short.powf(0.585))
                .min(self.fourier_limb * short.log2());
        }
        self.integer_allocation + long * (self.integer_limb + per_limb)
    }
}
